export default {
  setupFilesAfterEnv: ['mockwright/jest'],
  transform: { '\\.ts$': '@swc/jest' },
};
