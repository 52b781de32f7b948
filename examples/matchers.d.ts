// Gives expect() the types of mockwright's matchers.
import 'mockwright/jest';
