package dev.satchel.testkit.disk;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;

/**
 * A file as it was opened.
 *
 * @param identity stays the same when it is renamed
 * @param synchronous whether each write is forced by itself
 */
record OpenFile(Path path, Object identity, boolean synchronous) {
    static OpenFile at(Path path, boolean synchronous) {
        try {
            Object key = Files.readAttributes(path, BasicFileAttributes.class).fileKey();
            return new OpenFile(path, requireNonNullElse(key, path), synchronous);
        } catch (IOException nameless) {
            // What has no name is lost in any power cut, so there is nothing to take back.
            return new OpenFile(path, new Object(), true);
        }
    }
}
