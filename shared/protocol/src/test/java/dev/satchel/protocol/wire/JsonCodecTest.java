package dev.satchel.protocol.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.protocol.Change;
import dev.satchel.protocol.Conflict;
import dev.satchel.protocol.ConflictException;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.Limits;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Revision;
import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.Version;
import dev.satchel.protocol.chunk.ChunkRef;
import dev.satchel.protocol.chunk.StoredContent;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class JsonCodecTest {
    private static final RemotePath PATH = RemotePath.of("a \"b\"/🎲\n");
    private static final Metadata LABELS = new Metadata(Map.of("crew", "north", "old", ""));
    private static final StoredFile FILE = new StoredFile(
            new StoredContent(new ChunkRef(Sha256.of(new byte[1]), Limits.FILE_BYTES, 3), Sha256.of(new byte[2])),
            Instant.ofEpochMilli(-1000),
            true);
    private static final ChangePage PAGE = new ChangePage(
            "list",
            7,
            List.of(
                    new Change.Put<>(PATH, new Version("v"), FILE, LABELS),
                    new Change.Append<>(PATH, null, new StoredFile(StoredContent.EMPTY, Instant.EPOCH, false), LABELS),
                    new Change.Restore<>(PATH, null, RemotePath.of("b"), new Revision(4), Metadata.NONE),
                    new Change.MakeFolder<>(PATH, null, LABELS),
                    new Change.Move<>(RemotePath.of("b"), new Version("v"), PATH),
                    new Change.Delete<>(PATH, new Version("v"), true),
                    new Change.SetMetadata<>(PATH, new Version("v"), LABELS)));

    @Test
    void carriesEveryKindOfChange() {
        assertThat(ChangePage.CODEC.decode(ChangePage.CODEC.encode(PAGE))).isEqualTo(PAGE);
    }

    @Test
    void carriesConflictsWithTheOtherSidesVersion() {
        Entry theirs = Entry.file(PATH, 2, Sha256.of(new byte[2]), Instant.EPOCH, true, Metadata.of("k", "v"));
        ConflictException sent =
                new ConflictException(List.of(new Conflict(PATH, Change.Kind.PUT, Conflict.Reason.CHANGED, theirs)));

        ProblemDocument received =
                ProblemDocument.CODEC.decode(ProblemDocument.of(sent, "r1").encode(409));

        assertThat(((ConflictException) received.toException()).conflicts()).isEqualTo(sent.conflicts());
        assertThat(received.problem().requestId()).isEqualTo("r1");
    }

    @Test
    void readsADamagedMessageOrRefusesItClearly() {
        Random random = new Random(1);
        byte[] marks = "{}[]\",:-9e.n\\\0".getBytes(UTF_8);
        int refused = 0;
        for (int i = 0; i < 5000; i++) {
            byte[] json = ChangePage.CODEC.encode(PAGE);
            json[random.nextInt(json.length)] = marks[random.nextInt(marks.length)];
            try {
                ChangePage.CODEC.decode(
                        random.nextInt(9) == 0 ? Arrays.copyOf(json, random.nextInt(json.length)) : json);
            } catch (SatchelException e) {
                assertThat(e.code().status()).isBetween(400, 413);
                refused++;
            }
        }
        assertThat(refused).isGreaterThan(2500);
    }
}
