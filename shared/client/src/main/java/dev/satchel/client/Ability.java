package dev.satchel.client;

/** Something that not every remote can do. All can take new files. */
public enum Ability {
    /** Lists its files and gives them back, and so can notice a conflict. */
    READ,
    /** Makes folders, moves and deletes. */
    ARRANGE,
    APPEND,
    /** Changes the metadata of what it holds already. */
    RELABEL,
    /** Tells which transactions it has taken. */
    LOG,
    /** Numbers its states, and can read and restore old ones. */
    REVISIONS,
    /** Goes on in the middle of a file after a break. */
    RESUME_WITHIN_FILE
}
