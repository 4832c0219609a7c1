package dev.satchel.client;

import java.nio.file.Path;

/** What to do about a source file that has changed or vanished since the commit. */
public sealed interface SourceRemedy {
    /** Send it as it is now. */
    record TakeNewVersion() implements SourceRemedy {}

    /** Send this file in its place. */
    record Relocate(Path file) implements SourceRemedy {}

    /** Leave the change out. */
    record Drop() implements SourceRemedy {}

    /** Send it as it was added, from the private copy. */
    record KeepAdded() implements SourceRemedy {}

    /** Send it as it was added, from the private copy, and the file that is there now beside it under a free name. */
    record KeepBoth() implements SourceRemedy {}
}
