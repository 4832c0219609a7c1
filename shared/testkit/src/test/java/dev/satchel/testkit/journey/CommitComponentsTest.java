package dev.satchel.testkit.journey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.satchel.client.Cancellation;
import dev.satchel.client.CommitComponent;
import dev.satchel.client.Inspector;
import dev.satchel.client.Outbox;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.Satchel;
import dev.satchel.client.Workspace;
import dev.satchel.client.start.Satchels;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.RemotePath;
import dev.satchel.scope.Scope;
import dev.satchel.scope.TransactionId;
import dev.satchel.scope.VetoException;
import dev.satchel.scope.Vote;
import dev.satchel.testkit.FileTree;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CommitComponentsTest {
    @TempDir
    Path temp;

    private Satchel satchel;
    private Workspace workspace;
    private TransactionId id;

    @BeforeEach
    void gatherAFile() {
        FileTree files = FileTree.at(temp).file("a", "a").file("b", "b").folder("share");
        satchel = Satchels.open(temp.resolve("home"));
        workspace = satchel.workspace(
                RemoteAddress.parse(files.resolve("share").toUri().toString()));
        id = workspace.open("");
        try (Scope<Receipt> scope = workspace.transactions().resume(id, "Add")) {
            workspace.changes("test").put(files.resolve("a"), RemotePath.of("a"));
            scope.complete();
        }
    }

    @AfterEach
    void close() {
        satchel.close();
    }

    @Test
    void whatAComponentAddsIsDeliveredOnceThoughTheFirstAttemptIsVetoed() {
        satchel.register(CommitComponent.of("cover sheet", commit -> {
            commit.changes().append(temp.resolve("b"), RemotePath.of("b"));
            return Vote.ready();
        }));
        try (Satchel.Subscription rule = satchel.register(CommitComponent.of("rule", commit -> Vote.veto("No.")))) {
            assertThatThrownBy(this::commit).isInstanceOf(VetoException.class);
        }
        assertThat(workspace.gathering(id).changes()).hasSize(1);
        assertThat(workspace.gathering(id).undo()).isEqualTo("Add");

        commit();

        satchel.outbox().deliver(id, Outbox.Patience.BRIEF, Cancellation.never());
        assertThat(temp.resolve("share/b")).hasContent("b");
    }

    @Test
    void aComponentWithABugVetoesUnderItsOwnName() {
        satchel.register(CommitComponent.of("stamp", commit -> {
            throw new NoClassDefFoundError("org/example/Stamp");
        }));

        assertThatThrownBy(this::commit)
                .isInstanceOf(VetoException.class)
                .hasMessageContainingAll("stamp", "org/example/Stamp");

        assertThat(satchel.inspector().timeline(id))
                .last()
                .extracting(Inspector.Moment::cause)
                .isEqualTo("vetoed by stamp");
        assertThat(workspace.gathering(id).changes()).hasSize(1);
    }

    private void commit() {
        var unused = workspace.transactions().commit(id);
    }
}
