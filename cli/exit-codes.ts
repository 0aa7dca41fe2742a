/** The command could not be carried out. A failed test or check gives 1. */
export const EXIT_UNABLE = 2;
/** What a shell reports for a program that Ctrl-C ended. */
export const EXIT_INTERRUPTED = 130;
