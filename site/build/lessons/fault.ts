/** A mistake in a lesson's file. It prints as FILE:LINE: what is wrong, with no stack. */
export class LessonFault extends Error {
  constructor(place: string, cause: unknown) {
    super(`${place}: ${cause instanceof Error ? cause.message : cause}`);
    this.stack = this.message;
  }
}

/** Blames a place for whatever goes wrong in work, unless a more exact one has been blamed. */
export function at<T>(place: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof LessonFault ? error : new LessonFault(place, error);
  }
}
