package dev.satchel.client;

/** Something that only some remotes can do. Every remote can take new files. */
public enum Ability {
    /** Lists its files and gives them back, and so can notice a conflict. */
    READ,
    /** Makes folders, moves and deletes. */
    ARRANGE,
    APPEND,
    /** Changes the labels of the files that it holds already. */
    RELABEL,
    /** Tells which transactions it has taken. */
    LOG,
    /** Numbers its states, and can read and restore old ones. */
    REVISIONS,
    /** Resumes an interrupted transfer in the middle of a file. */
    RESUME_WITHIN_FILE
}
