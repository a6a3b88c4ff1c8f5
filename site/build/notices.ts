export async function addNotices(): Promise<void> {}
