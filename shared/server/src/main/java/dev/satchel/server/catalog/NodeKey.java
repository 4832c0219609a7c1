package dev.satchel.server.catalog;

/** A name in a folder. Folders are known by id, so moving one touches nothing that is in it. */
public record NodeKey(long parent, String name) {
    /** Where the root folder is. */
    public static final NodeKey ROOT = new NodeKey(0, "");
}
