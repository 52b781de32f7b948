/** The four kinds of interaction that a mock notices. */
export type InvocationKind = 'call' | 'construction' | 'read' | 'assignment';
