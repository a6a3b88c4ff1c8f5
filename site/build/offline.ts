import type { LessonPage } from "./lessons";
import type { Shared } from "./page";
export async function addOfflineSupport(_shared: Shared): Promise<void> {}
export async function writeSingleFile(_shared: Shared, _lessons: LessonPage[]): Promise<void> {}
