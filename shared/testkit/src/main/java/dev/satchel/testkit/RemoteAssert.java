package dev.satchel.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.protocol.Entry;
import dev.satchel.protocol.Revision;
import dev.satchel.protocol.Sha256;
import java.nio.file.Path;
import java.util.SortedMap;
import java.util.TreeMap;

/** Assertions on one revision of a server. Content is judged by the bytes that the server gives. */
public final class RemoteAssert {
    private final ServerProbe server;
    private final Revision revision;
    private final SortedMap<String, Entry> entries;

    RemoteAssert(ServerProbe server, Revision revision) {
        this.server = server;
        this.revision = revision;
        this.entries = server.entries(revision);
    }

    public RemoteAssert isAtRevision(long number) {
        assertThat(revision.number()).as("revision").isEqualTo(number);
        return this;
    }

    /** These are all the files; folders are not counted. */
    public RemoteAssert hasOnlyFiles(String... paths) {
        assertThat(entries.keySet().stream().filter(path -> !entry(path).isFolder()))
                .containsExactlyInAnyOrder(paths);
        return this;
    }

    public RemoteAssert hasFile(String path, String text) {
        assertThat(entries).containsKey(path);
        assertThat(server.open(path, revision)).as(path).asString(UTF_8).isEqualTo(text);
        return this;
    }

    public RemoteAssert hasFile(String path, byte[] content) {
        return hasContent(path, Sha256.of(content));
    }

    public RemoteAssert hasFile(String path, Path sameAs) {
        return hasContent(path, FileTree.sha256(sameAs));
    }

    public RemoteAssert hasFolder(String path) {
        assertThat(entry(path).type()).as(path).isEqualTo(Entry.Type.FOLDER);
        return this;
    }

    public RemoteAssert hasLabel(String path, String key, String value) {
        assertThat(entry(path).metadata().values()).as(path).containsEntry(key, value);
        return this;
    }

    public RemoteAssert lacks(String path) {
        assertThat(entries).doesNotContainKey(path);
        return this;
    }

    /** The folder holds the same names and bytes as the local one. */
    public RemoteAssert hasTree(String folder, FileTree expected) {
        SortedMap<String, String> found = new TreeMap<>();
        entries.forEach((path, entry) -> {
            if (path.startsWith(folder + "/")) {
                found.put(
                        path.substring(folder.length() + 1),
                        entry.isFolder()
                                ? "folder"
                                : server.sha256(path, revision).toString());
            }
        });
        assertThat(found).isEqualTo(expected.contents());
        return this;
    }

    private RemoteAssert hasContent(String path, Sha256 expected) {
        assertThat(entry(path).sha256()).as("listed digest of %s", path).isEqualTo(expected);
        assertThat(server.sha256(path, revision)).as("content of %s", path).isEqualTo(expected);
        return this;
    }

    private Entry entry(String path) {
        assertThat(entries).containsKey(path);
        return requireNonNull(entries.get(path));
    }
}
