package dev.satchel.client;

import dev.satchel.protocol.RemotePath;

/**
 * A file that would take the place of another in an open transaction.
 *
 * @param gathered the file that is there, as it was when it was added
 * @param added may have the same local path, as when another card has been put in
 * @param lost whether the gathered file is no longer at its local path
 */
public record Displacement(RemotePath path, SourceFile gathered, SourceFile added, boolean lost) {}
