package dev.satchel.client;

import java.nio.file.Path;

/**
 * A local file as it was when last looked at.
 *
 * @param stamp a digest of its size, its times and its identity, which differs once it has been written or replaced
 */
public record SourceFile(Path path, long size, long modifiedMillis, boolean executable, long stamp) {}
