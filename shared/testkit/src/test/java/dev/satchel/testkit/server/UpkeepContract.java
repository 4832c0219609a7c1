package dev.satchel.testkit.server;

import static dev.satchel.testkit.server.Refusals.assertRefused;
import static dev.satchel.testkit.server.Refusals.atOnce;
import static dev.satchel.testkit.server.Refusals.randomBytes;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.awaitility.Awaitility.await;

import dev.satchel.protocol.Change;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Revision;
import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.chunk.StoredContent;
import dev.satchel.protocol.upkeep.UpkeepListener;
import dev.satchel.protocol.wire.StoredFile;
import dev.satchel.protocol.wire.TokenInfo;
import dev.satchel.protocol.wire.TokenRequest;
import dev.satchel.protocol.wire.TokenRole;
import dev.satchel.protocol.wire.WireApi;
import dev.satchel.server.SatchelServer;
import dev.satchel.server.ServerData;
import dev.satchel.server.ServerOptions;
import dev.satchel.testkit.protocol.ProtocolClient;
import dev.satchel.testkit.protocol.WireTransaction;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What upkeep drops, and above all what it does not. */
abstract class UpkeepContract extends DamageContract {
    @Test
    void expiresOnlyAnUploadThatNobodyHasTouchedAndLetsItBeginAgain() {
        WireTransaction left = admin.begin().create("left", "left").stage();
        WireTransaction slow = admin.begin().create("slow", "slow").stage();
        clock.pass(EXPIRY.minusHours(1));
        slow.missing();
        clock.pass(Duration.ofHours(2));

        assertThat(upkeep.sweep(true, UpkeepListener.NONE).uploadsExpired()).isEqualTo(1);

        slow.commitAsStaged();
        assertRefused(ProblemCode.CHUNKS_MISSING, left::commitAsStaged);
        left.commit();
        assertThat(admin.text("left") + admin.text("slow")).isEqualTo("leftslow");
    }

    @Test
    void keepsWhatWasCurrentWithinTheRetentionAndEveryReceipt() {
        WireTransaction first =
                admin.begin().create("f/changed", randomBytes(900_000, 1)).create("f/steady", "steady");
        Receipt dropped = first.commit();
        Revision oldest = admin.begin().replace("f/changed", "second").commit().revision();
        clock.pass(RETENTION);
        admin.begin().move("f", "g").commit();
        admin.begin().replace("g/changed", "third").commit();

        assertThat(upkeep.sweep(true, UpkeepListener.NONE).oldest()).isEqualTo(oldest);

        assertRefused(ProblemCode.NO_SUCH_REVISION, () -> admin.read("f/steady", dropped.revision()));
        assertThat(admin.read("f/changed", oldest)).asString(UTF_8).isEqualTo("second");
        assertThat(admin.find("STEADY", 9)).extracting(Entry::path).containsExactly(RemotePath.of("g/steady"));
        assertThat(admin.log(RemotePath.of("f/changed"), 9))
                .extracting(Receipt::revision)
                .containsExactly(oldest.next(), oldest);
        assertThat(first.commitAsStaged()).isEqualTo(dropped);
        assertThat(storedBytes()).isLessThan(200);
        assertSound();
    }

    @Test
    void mergesSmallPacksAndCopiesAndDeletesThemOnlyAfterTheGrace() {
        for (int i = 0; i < 5; i++) {
            WireTransaction transaction =
                    admin.begin().create("own" + i, "text " + i).create("same" + i, randomBytes(50_000, 2));
            transaction.sendChunks(transaction.chunks().keySet()).commitAsStaged();
        }
        long before = storedBytes();

        assertThat(upkeep.sweep(false, UpkeepListener.NONE).bytesWaiting()).isEqualTo(before);
        assertThat(packs()).hasSize(6);

        clock.pass(GRACE);
        assertThat(upkeep.sweep(false, UpkeepListener.NONE).bytesDeleted()).isEqualTo(before);
        assertThat(packs()).singleElement().matches(pack -> pack.bytes() < 51_000);
        assertSound();
    }

    @Test
    void holdsARetiredPackPastItsGraceForALongBackupButNotForAShortOne() throws IOException {
        abandon(randomBytes(9, 8));
        long pack = packs().get(0).id();
        upkeep.sweep(false, UpkeepListener.NONE);

        clock.pass(GRACE);
        upkeep.pack(pack, GRACE).close();
        assertThat(upkeep.sweep(false, UpkeepListener.NONE).bytesDeleted()).isZero();

        clock.pass(GRACE);
        upkeep.pack(pack, Duration.ofMinutes(1)).close();
        assertThat(upkeep.sweep(false, UpkeepListener.NONE).bytesDeleted()).isPositive();
    }

    @Test
    void keepsContentThatACommitReliesOnAfterTheSweepHasFoundItUnneeded() {
        byte[] content = randomBytes(900_000, 3);
        abandon(content);
        WireTransaction late = admin.begin().create("late", content);
        Notes notes = Notes.at("packs judged", () -> {
            assertThat(late.missing()).isEmpty();
            late.commitAsStaged();
        });

        upkeep.sweep(true, notes);

        notes.assertInterrupted();
        assertThat(admin.read("late", null)).isEqualTo(content);
    }

    @Test
    void keepsContentThatWasLeasedWhenTheSweepBeganAndIsCommittedDuringIt() {
        abandon(randomBytes(9, 4));
        WireTransaction early = admin.begin().create("early", "leased").stage();
        Notes notes = Notes.at("packs judged", early::commitAsStaged);

        upkeep.sweep(true, notes);

        notes.assertInterrupted();
        assertThat(admin.text("early")).isEqualTo("leased");
    }

    @Test
    void stopsASweepThatAnotherHasOvertaken() {
        abandon(randomBytes(9, 5));

        assertRefused(
                ProblemCode.WRONG_STATE,
                () -> upkeep.sweep(true, Notes.at("packs judged", () -> upkeep.sweep(true, UpkeepListener.NONE))));
    }

    @Test
    void deletesAPackThatACrashLeftUnnamed() {
        write(42, new byte[99]);
        clock.pass(GRACE.plusMinutes(1));

        assertThat(upkeep.sweep(false, UpkeepListener.NONE).bytesDeleted()).isEqualTo(99);
    }

    @Test
    void losesNothingWhileTwoSweepersRunBesideCommitsThatReuseDeadContent() {
        AtomicInteger writing = new AtomicInteger(3);

        atOnce(5, worker -> {
            if (worker < 3) {
                try {
                    rewriteOften("busy" + worker, new Random(worker));
                } finally {
                    writing.decrementAndGet();
                }
            }
            while (worker >= 3 && writing.get() > 0) {
                assertThat(catchThrowableOfType(SatchelException.class, () -> upkeep.sweep(false, UpkeepListener.NONE)))
                        .matches(e -> e == null || e.code() == ProblemCode.WRONG_STATE);
            }
            return worker;
        });

        assertSound();
    }

    @Test
    void namesWhatHasRottedAndIsHealedByARepairAndAnotherCopy() {
        byte[] content = randomBytes(900_000, 6);
        admin.begin().create("rot/large", content).create("rot/small", "spared").commit();
        flipByte(packs().get(0), 1000);
        Notes notes = new Notes();

        assertThat(upkeep.verify(true, notes).faults()).isEqualTo(2);

        assertThat(notes.faults.get(0)).contains(".pack", "has been kept");
        assertThat(notes.faults.get(1)).contains("'rot/large'", "lost content");
        WireTransaction copy = admin.begin().create("copy", content);
        assertThat(copy.missing()).hasSize(1);
        copy.commit();
        assertThat(admin.read("rot/large", null)).isEqualTo(content);
        assertSound();
    }

    @Test
    void findsAFileWhoseSenderGaveTheWrongDigest() {
        WireTransaction liar = admin.begin();
        StoredContent content =
                new StoredContent(liar.file(randomBytes(900_000, 7)).content().root(), Sha256.of(new byte[1]));
        liar.add(new Change.Put<>(
                        RemotePath.of("lie"), null, new StoredFile(content, Instant.EPOCH, false), Metadata.NONE))
                .commit();
        Notes notes = new Notes();

        upkeep.verify(false, notes);

        assertThat(notes.faults).singleElement().asString().contains("'lie'", "SHA-256");
    }

    @Test
    void backsUpOneMomentBesideACommitAndASweepAndLaterOnlyWhatIsNew(@TempDir Path backup) {
        String reader = TokenInfo.CODEC
                .decode(admin.call(
                        "POST",
                        WireApi.TOKENS,
                        TokenRequest.CODEC.encode(new TokenRequest("kept", TokenRole.READ_ONLY))))
                .secret();
        Revision old = admin.begin().create("a", "old").commit().revision();
        Revision moment = admin.begin().replace("a", "new").commit().revision();
        Notes notes = Notes.at("packs copied", () -> {
            admin.begin().create("b", "later").commit();
            upkeep.sweep(false, UpkeepListener.NONE);
        });

        assertThat(ServerData.backUp(upkeep, backup, notes).revision()).isEqualTo(moment);
        admin.begin().label("b", "crew", "north").commit();
        assertThat(ServerData.backUp(upkeep, backup, notes).packsCopied()).isEqualTo(1);
        admin.begin().create("c", "last").commit();
        assertThat(ServerData.backUp(upkeep, backup, notes))
                .matches(report -> report.packs() == 2 && report.packsCopied() == 1);

        try (SatchelServer restored =
                SatchelServer.start(ServerOptions.in(backup).withAdminToken("other"))) {
            ProtocolClient client = new ProtocolClient(restored.uri(), reader);
            assertThat(client.list("", null, 9)).isEqualTo(admin.list("", null, 9));
            assertThat(client.log(null, 99)).isEqualTo(admin.log(null, 99));
            assertThat(client.read("a", old)).asString(UTF_8).isEqualTo("old");
            assertThat(client.find("NORTH", 9)).hasSize(1);
            assertThat(restored.upkeep().verify(false, UpkeepListener.NONE).faults())
                    .isZero();
            new ProtocolClient(restored.uri(), "other")
                    .begin()
                    .create("only here", "")
                    .commit();
        }
        assertRefused(ProblemCode.ALREADY_EXISTS, () -> ServerData.backUp(upkeep, backup, UpkeepListener.NONE));
    }

    /** Time leaps, so that all it wrote before is soon swept, and others' uploads expire under them. */
    private void rewriteOften(String path, Random random) {
        Set<ProblemCode> retried =
                Set.of(ProblemCode.UNAVAILABLE, ProblemCode.CHUNKS_MISSING, ProblemCode.UPLOAD_EXPIRED);
        for (int round = 0; round < 12; round++) {
            String text = "one of few " + random.nextInt(6);
            WireTransaction transaction = admin.begin().replace(path, text);
            await().pollInSameThread()
                    .pollDelay(Duration.ZERO)
                    .atMost(Duration.ofMinutes(1))
                    .ignoreExceptionsMatching(
                            e -> e instanceof SatchelException refusal && retried.contains(refusal.code()))
                    .until(() -> transaction.commit() != null);
            WireTransaction probe = admin.begin().create("probe", text);
            assertThat(probe.missing()).isEmpty();
            probe.abort();
            clock.pass(RETENTION);
        }
    }
}
