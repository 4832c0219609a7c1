package dev.satchel.client.remote.plain;

import dev.satchel.client.remote.Content;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.RemotePath;

/**
 * A file to be staged.
 *
 * @param metadata all that it will have
 * @param key short, and the same in each attempt while path and content are
 */
public record Outgoing(RemotePath path, Content content, Metadata metadata, String key) {
    Outgoing(RemotePath path, Content content, Metadata metadata) {
        this(path, content, metadata, keyOf(path, content));
    }

    static String keyOf(RemotePath path, Content content) {
        return Digests.key(path + "\0" + content.fingerprint());
    }
}
