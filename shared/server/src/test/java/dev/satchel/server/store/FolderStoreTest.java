package dev.satchel.server.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import dev.satchel.storage.disk.DurableFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FolderStoreTest {
    @TempDir
    Path top;

    private FolderStore store;

    @BeforeEach
    void claim() {
        store = new FolderStore(top);
        store.claim("ours", true);
    }

    @Test
    void refusesAStoreOfANewerFormat() throws IOException {
        Files.writeString(top.resolve(StoreLayout.MARKER), "format 3\nanything at all");

        assertThat(codeOf(() -> store.claim("ours", true))).isEqualTo(ProblemCode.NEWER_FORMAT);
    }

    @Test
    void passesOverFilesThatAreNotPacks() throws IOException {
        write(1);
        Files.writeString(top.resolve("00/notes.txt"), "the operator's");
        Files.createDirectory(top.resolve("lost+found"));

        List<Long> ids = new ArrayList<>();
        store.forEach(item -> ids.add(item.id()));

        assertThat(ids).containsExactly(1L);
    }

    @Test
    void tellsAnUnmountedDiskFromALostPackAndWritesNothingToIt() throws IOException {
        write(1);
        DurableFiles.deleteTree(top);

        assertThat(codeOf(() -> store.read(1, 0, 1))).isEqualTo(ProblemCode.UNAVAILABLE);
        assertThat(codeOf(() -> write(-1))).isEqualTo(ProblemCode.UNAVAILABLE);
        assertThat(codeOf(store::check)).isEqualTo(ProblemCode.UNAVAILABLE);
        assertThat(top).doesNotExist();
    }

    private void write(long id) {
        try (PackStore.Draft draft = store.create(id)) {
            draft.write(new byte[] {1}, 0, 1);
            draft.finish();
        }
    }

    private static ProblemCode codeOf(Runnable action) {
        return catchThrowableOfType(SatchelException.class, action::run).code();
    }
}
