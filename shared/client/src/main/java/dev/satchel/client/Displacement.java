package dev.satchel.client;

import dev.satchel.protocol.RemotePath;

/**
 * A file that would take the place of another in an open transaction, or of one from a card in a queued transaction.
 *
 * @param gathered the file that is there, as it was when it was added
 * @param added may have the same local path, as when another card has been put in
 * @param lost whether the gathered file would then be neither at its local path nor in the remote's history
 */
public record Displacement(RemotePath path, SourceFile gathered, SourceFile added, boolean lost) {}
