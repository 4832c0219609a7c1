package dev.satchel.client.remotes.satchel;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.protocol.Entry;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.chunk.ChunkRef;
import dev.satchel.protocol.chunk.StoredContent;
import dev.satchel.protocol.wire.StoredEntry;
import java.time.Instant;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class RootLocatorsTest {
    @Property(seed = "20261221")
    void aFilesRootIsReadBack(@ForAll byte[] bytes, @ForAll @IntRange(max = ChunkRef.MAX_LEVEL) int level) {
        ChunkRef root = new ChunkRef(Sha256.of(bytes), 1000, level);
        Sha256 whole = root.isIndex() ? Sha256.of(root.digest().toBytes()) : root.digest();
        Entry file = Entry.file(RemotePath.of("file"), root.size(), whole, Instant.EPOCH, false, Metadata.NONE);

        assertThat(RootLocators.root(RootLocators.listed(new StoredEntry(file, new StoredContent(root, whole)))))
                .isEqualTo(root);
    }
}
