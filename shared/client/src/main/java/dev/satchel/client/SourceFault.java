package dev.satchel.client;

import dev.satchel.protocol.RemotePath;
import java.nio.file.Path;

/** A local file that is not as it was at the commit, and the path that it was to be put at. */
public record SourceFault(RemotePath path, Path file, boolean missing) {}
