export interface LessonPage {
  path: string;
  title: string;
  body: string;
}
export async function lessonPages(): Promise<LessonPage[]> {
  return [];
}
