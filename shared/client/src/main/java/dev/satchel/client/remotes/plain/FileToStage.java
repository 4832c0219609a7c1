package dev.satchel.client.remotes.plain;

import dev.satchel.client.remote.UploadContent;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.RemotePath;

/**
 * A file to be staged.
 *
 * @param metadata all the labels that it will have
 * @param key short, and the same in each attempt while path and content are
 */
public record FileToStage(RemotePath path, UploadContent content, Metadata metadata, String key) {
    FileToStage(RemotePath path, UploadContent content, Metadata metadata) {
        this(path, content, metadata, keyOf(path, content));
    }

    static String keyOf(RemotePath path, UploadContent content) {
        return DigestNotes.key(path + "\0" + content.fingerprint());
    }
}
