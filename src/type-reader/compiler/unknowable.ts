/** A type cannot be known. The message is the cause, as the user reads it. */
export class Unknowable extends Error {
  static orCause<T>(work: () => T): T | string {
    try {
      return work();
    } catch (error) {
      if (error instanceof Unknowable) return error.message;
      throw error;
    }
  }
}
