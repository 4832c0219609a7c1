package dev.satchel.desktop.window.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.client.Cancellation;
import dev.satchel.client.Dossier;
import dev.satchel.client.Finding;
import dev.satchel.client.Home;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.client.platform.http.HttpSettings;
import dev.satchel.desktop.window.Models;
import dev.satchel.desktop.window.ui.PageNavigation;
import dev.satchel.desktop.window.ui.WindowPage;
import dev.satchel.protocol.Problem;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.wire.TokenInfo;
import dev.satchel.protocol.wire.TokenRole;
import dev.satchel.protocol.wire.UploadInfo;
import dev.satchel.scope.TransactionId;
import dev.satchel.storage.settings.SettingsFile;
import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.TestServer;
import dev.satchel.testkit.link.Fault;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class SupportViewModelsTest {
    @RegisterExtension
    final Models models = new Models();

    @TempDir
    Path temp;

    @BeforeEach
    void turnToSupport() {
        models.get(PageNavigation.class).show(WindowPage.SUPPORT);
    }

    @Test
    void theListFollowsItsFiltersAndTheJournal() {
        TransactionsViewModel list = models.get(TransactionsViewModel.class);
        list.states().set(TransactionsViewModel.States.BLOCKED);
        TransactionId id = blocked();
        models.until(() ->
                assertThat(list.rows().get()).extracting(TransactionInfo::id).containsExactly(id));

        list.age().set(TransactionsViewModel.Age.OVER_A_DAY);
        models.until(() -> assertThat(list.rows().get()).isEmpty());
        assertThat(list.emptyReason().get()).isEqualTo(TransactionsViewModel.EmptyReason.NO_MATCH);

        list.clearFilters();
        list.text().set(models.path("PLAN.txt"));
        models.until(() ->
                assertThat(list.rows().get()).extracting(TransactionInfo::id).containsExactly(id));
    }

    @Test
    void aRefusedTokenShowsItsRequestIdAndARetryDelivers() {
        models.satchel().remotes().saveSecret(models.address(), "wrong");
        TransactionId id = commitPlan();
        models.await(id, TransactionState.BLOCKED);
        DossierViewModel model = opened(id);
        assertThat(model.dossier().get().flatMap(Dossier::lastError).map(Problem::requestId))
                .isPresent();
        assertThat(model.canRetry().getValue()).isTrue();

        models.satchel().remotes().saveSecret(models.address(), TestServer.TOKEN);
        model.retry();

        models.until(() -> assertThat(
                        model.dossier().get().orElseThrow().transaction().state())
                .isEqualTo(TransactionState.COMMITTED));
        assertThat(model.dossier().get().flatMap(Dossier::lastError).map(Problem::code))
                .contains(ProblemCode.UNAUTHORIZED);
        assertThat(model.canRollBack().getValue()).isFalse();
    }

    @Test
    void nothingInABundleCanBeRetriedOrRolledBack() {
        TransactionId id = blocked();
        RecordsViewModel records = models.get(RecordsViewModel.class);
        models.host().willChoose(temp.resolve("help.zip"));
        records.saveBundle(false);
        models.until(() -> assertThat(records.saving().get()).isFalse());
        records.openBundle(temp.resolve("help.zip"));
        models.until(() -> assertThat(records.origin().getValue()).contains("help.zip"));

        DossierViewModel model = opened(id);
        model.rollBack();

        assertThat(List.of(
                        model.canRetry().getValue(),
                        model.canRollBack().getValue(),
                        model.canRemedy().getValue()))
                .containsOnly(false);
        assertThat(models.dialogs().said()).noneMatch(words -> words.contains("Roll back"));
        records.closeBundle();
        assertThat(model.dossier().get()).isEmpty();
        opened(id).rollBack();
        models.await(id, TransactionState.ROLLED_BACK);
    }

    @Test
    void rollingBackWarnsOfWhatOthersCanSeeAlready() {
        RemoteAddress tus = RemoteAddress.parse("tus+" + models.link().uri() + "/tus");
        models.satchel().remotes().saveSecret(tus, TestServer.TOKEN);
        models.reopen(tus);
        FileTree local = FileTree.at(temp).file("a", "a").file("b", "b");
        models.gather(changes -> changes.add(List.of(local.resolve("a"), local.resolve("b")), models.folder()));
        AtomicInteger begun = new AtomicInteger();
        models.link()
                .always(request -> request.method().equals("POST") && begun.incrementAndGet() > 1, Fault.status(403));
        SettingsFile settings = models.get(SettingsFile.class);
        // With one stream, the first file is whole before the second is refused.
        settings.set(HttpSettings.STREAMS, "1");
        TransactionId id;
        try {
            id = models.await(models.commit(), TransactionState.BLOCKED).id();
        } finally {
            settings.remove(HttpSettings.STREAMS);
        }

        opened(id).rollBack();

        models.await(id, TransactionState.ROLLED_BACK);
        assertThat(models.dialogs().said()).anyMatch(words -> words.contains("1 of its changes is visible to others"));
    }

    @Test
    void theCheckUpCountsWhatNeedsAttention() {
        DoctorViewModel doctor = models.get(DoctorViewModel.class);
        models.link().goOffline();
        doctor.check();

        models.until(() -> assertThat(doctor.busy().get()).isFalse());
        assertThat(doctor.summary().get()).contains("attention");
        assertThat(doctor.findings().get())
                .filteredOn(finding -> finding.verdict() == Finding.Verdict.FAILED)
                .extracting(Finding::check)
                .containsExactly(Finding.Check.CONNECTION);
    }

    @Test
    void theCheckUpTellsOfCopiesThatTheJournalDoesNotKnow() throws IOException {
        Path stray = FileTree.at(models.get(Home.class).folder())
                .file("copies/unknown.copy", "x")
                .resolve("copies/unknown.copy");
        try {
            DoctorViewModel doctor = models.get(DoctorViewModel.class);
            doctor.check();
            models.until(() -> assertThat(doctor.strayCopiesText().get())
                    .contains("a copy of files that its journal does not know"));
        } finally {
            Files.delete(stray);
        }
    }

    @Test
    void onlyAnAdminIsOfferedTheServersUploadsAndCanAbortOne() {
        models.link().always(request -> request.pathEndsWith("/commit"), Fault.status(503));
        TransactionId id = commitPlan();
        UploadsViewModel model = models.get(UploadsViewModel.class);
        models.await(id, TransactionState.COMMITTING);
        model.refresh();
        models.until(() -> assertThat(model.uploads().get())
                .extracting(UploadInfo::transaction)
                .contains(id.text()));

        model.abort(model.uploads().get().stream()
                .filter(upload -> upload.transaction().equals(id.text()))
                .findFirst()
                .orElseThrow());
        models.until(() -> assertThat(model.uploads().get())
                .extracting(UploadInfo::transaction)
                .doesNotContain(id.text()));
        assertThat(model.offered().get()).isTrue();

        TokenInfo writer = models.satchel()
                .workspace(models.address())
                .admin()
                .addToken("support-test", TokenRole.WRITE, Cancellation.never());
        models.satchel().remotes().saveSecret(models.address(), writer.secret());
        model.refresh();
        models.until(() -> assertThat(model.offered().get()).isFalse());
        models.satchel().remotes().saveSecret(models.address(), TestServer.TOKEN);
    }

    private DossierViewModel opened(TransactionId id) {
        DossierViewModel model = models.get(DossierViewModel.class);
        model.open(id);
        models.until(() -> assertThat(model.dossier().get()).isPresent());
        return model;
    }

    private TransactionId blocked() {
        models.server().rival().file(models.path("plan.txt"), "theirs").commit();
        return models.await(commitPlan(), TransactionState.BLOCKED).id();
    }

    private TransactionId commitPlan() {
        Path plan = FileTree.at(temp)
                .file("plan.txt", "mine, in " + models.folder())
                .resolve("plan.txt");
        models.gather(changes -> changes.add(List.of(plan), models.folder()));
        return models.commit();
    }
}
