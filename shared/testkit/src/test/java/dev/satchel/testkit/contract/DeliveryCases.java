package dev.satchel.testkit.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.client.Ability;
import dev.satchel.client.Browser;
import dev.satchel.client.Cancellation;
import dev.satchel.client.Guarantee;
import dev.satchel.client.SourceRemedy;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.RemotePath;
import dev.satchel.scope.TransactionId;
import dev.satchel.testkit.FileTree;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

/** Ordinary files, awkward files, and what is known of them afterwards. */
interface DeliveryCases extends Cases {

    @Test
    default void aTreeArrivesAsPlainFiles() {
        Trial t = trial();
        t.local().randomFiles(12, 300_000, 1).file("empty", "");
        t.local().file("mail.eml", "Content-Type: multipart/mixed; boundary=b\r\n\r\n--b\r\n\r\nx\r\n--b--\r\n");

        t.deliver(t.queueAll());

        t.assertSameAsLocal();
    }

    @Test
    default void aTreeComesBackWithItsTimesModesAndEmptyFolders() throws IOException {
        Trial t = trial();
        t.needs(Ability.READ, Ability.ARRANGE);
        t.local()
                .folder("hollow/deeper")
                .file("epoch", "0")
                .file("before", "-1")
                .file("run.sh", "exit")
                .file("a.gz", "as stored");
        Files.setLastModifiedTime(t.local().resolve("epoch"), FileTime.fromMillis(0));
        Files.setLastModifiedTime(t.local().resolve("before"), FileTime.fromMillis(-1000));
        assertThat(t.local().resolve("run.sh").toFile().setExecutable(true)).isTrue();
        t.deliver(t.queueAll());

        t.download().assertSameAs(t.local());
        assertThat(t.listing().get("run.sh").sha256())
                .isEqualTo(FileTree.sha256(t.local().resolve("run.sh")));
    }

    @Test
    default void awkwardNamesArriveExactly() {
        Trial t = trial();
        t.given(
                "a+b",
                "a;b/f",
                "a%25b",
                "g#1",
                "🎲.txt",
                "a ",
                "a",
                "q?x=1&y",
                "a.md",
                "A.md",
                "con.txt",
                "a.",
                "n".repeat(t.subject().longestName()));

        t.assertSameAsLocal();
        if (t.can(Ability.READ)) {
            t.download().assertSameAs(t.local());
        }
    }

    @Test
    default void aNameWithItsAccentApartIsStoredComposed() {
        Trial t = trial();
        t.local().file("e\u0301.txt", "accent");

        t.deliver(t.queueAll());

        t.assertFiles("\u00e9.txt", "accent");
    }

    @Test
    default void nothingLeavesBeforeTheCommitOrForARollback() {
        Trial t = trial();
        t.local().file("secret-plan", "not yet");
        List<String> changes = new CopyOnWriteArrayList<>();
        t.subject()
                .afterChange(change -> !change.matches("POST /api/v1/(stat|list).*") && changes.add(change), () -> {});

        t.client()
                .outbox()
                .rollBack(t.client()
                        .gather(gesture -> gesture.add(List.of(t.local().root()), RemotePath.ROOT)));

        assertThat(changes).isEmpty();
        assertThat(t.contents()).isEmpty();
    }

    @Test
    default void aCommitMadeOfflineIsDeliveredLater() {
        Trial t = trial();
        t.local().file("a", "waits");
        t.subject().goOffline();
        TransactionId id = t.queueAll();
        t.stops(id, TransactionState.QUEUED, ProblemCode.UNREACHABLE);

        t.subject().heal();
        t.deliver(id);

        t.assertFiles("a", "waits");
    }

    @Test
    default void aSourceThatChangesAfterTheCommitBlocksAndShowsNothing() {
        Trial t = trial();
        t.needsOneOf(Guarantee.ATOMIC, Guarantee.STAGED);
        t.local().file("a", "stays").file("b", "before");
        TransactionId id = t.queueAll();
        t.local().file("b", "afterwards");

        assertThat(t.stops(id, TransactionState.BLOCKED, ProblemCode.SOURCE_CHANGED)
                        .problem()
                        .message())
                .contains(t.local().resolve("b").toString());
        assertThat(t.contents()).isEmpty();

        t.client().outbox().mendSources(id, Map.of(t.at("b"), new SourceRemedy.Drop()));
        t.deliver(id);
        t.assertFiles("a", "stays");
    }

    @Test
    default void theLogTellsWhatACommitDid() {
        Trial t = trial();
        t.needs(Ability.LOG, Ability.ARRANGE);
        t.given("old", "same");
        TransactionInfo sent = t.commit(changes -> {
            changes.delete(t.at("old"));
            t.put(changes, "new", "text");
        });

        Browser browser = t.client().workspace().browser();
        List<Receipt> log = browser.log(null, 2, Cancellation.never()).items();
        Map<String, Boolean> present = new TreeMap<>();
        browser.differences(
                log.get(0), each -> present.put(t.relative(each.path()), each.after() != null), Cancellation.never());

        assertThat(log.get(0)).isEqualTo(sent.receipt());
        assertThat(browser.log(log.get(0), 1, Cancellation.never()).items()).containsExactly(log.get(1));
        assertThat(present).isEqualTo(Map.of("old", false, "new", true));
    }

    @Test
    default void anotherProgramsFileIsListedAndDownloaded() {
        Trial t = trial();
        t.needs(Ability.READ);
        t.given("ours");
        t.rivalWrites("theirs", "foreign");
        t.rivalWrites("ours", "rewritten");

        FileTree back = t.download();

        assertThat(back.resolve("theirs")).hasContent("foreign");
        assertThat(back.resolve("ours")).hasContent("rewritten");
    }
}
