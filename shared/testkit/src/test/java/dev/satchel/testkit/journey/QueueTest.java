package dev.satchel.testkit.journey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.satchel.client.Decision;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Receipt;
import dev.satchel.scope.TransactionId;
import dev.satchel.testkit.link.Fault;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class QueueTest extends Journey {
    @Test
    void aLaterTransactionBuildsOnAnEarlierOneThatIsStillQueued() {
        local.file("a", "one").file("more", " two");
        client.queue(adding("a"));
        client.queue(changes -> changes.append(local.resolve("more"), remote("a")));
        TransactionId last = client.queue(changes -> {
            changes.move(remote("a"), remote("b"));
            changes.setMetadata(remote("b"), Metadata.of("crew", "north"));
        });
        client.restart();

        assertCommitted(client.deliver(last));

        afterCommits(3).hasLabel(at("b"), "crew", "north");
        assertThat(filesHere()).isEqualTo("b=one two");
    }

    @Test
    void aBlockedTransactionHoldsBackOnlyThoseThatBuildOnIt() {
        server.rival().file(at("a"), "theirs").commit();
        local.file("a", "mine").file("apart", "apart");
        TransactionId blocked = client.send(adding("a")).id();

        TransactionInfo dependent = client.send(changes -> changes.move(remote("a"), remote("b")));
        assertStopped(dependent, TransactionState.QUEUED, ProblemCode.DEPENDENCY_WAITING);
        assertCommitted(client.send(adding("apart")));

        client.outbox().resolve(blocked, Decision.REPLACE);
        assertCommitted(client.deliver(dependent.id()));
        assertThat(filesHere()).isEqualTo("apart=apart b=mine");
    }

    @Test
    void droppingATransactionBlocksThoseThatBuildOnIt() {
        local.file("a", "first");
        TransactionId first = client.queue(adding("a"));
        local.file("a", "second");
        TransactionId second = client.queue(adding("a"));

        client.outbox().rollBack(first);

        assertStopped(client.deliver(second), TransactionState.BLOCKED, ProblemCode.DEPENDENCY_DROPPED);
        client.outbox().resume(second);
        assertCommitted(client.deliver(second));
        assertThat(filesHere()).isEqualTo("a=second");
    }

    @Test
    void aPausedTransactionStaysPausedAcrossARestart() {
        local.file("a", "a");
        TransactionId id = client.queue(adding("a"));
        client.outbox().pause(id);
        client.restart();

        assertThat(client.deliver(id).state()).isEqualTo(TransactionState.PAUSED);
        afterCommits(0);

        client.outbox().resume(id);
        assertCommitted(client.deliver(id));
        assertThat(client.inspector().timeline(id))
                .extracting(moment -> moment.state().text())
                .containsExactly("open", "queued", "paused", "queued", "sending", "committing", "committed");
    }

    @Test
    void theQueueIsDeliveredInTheOrderThatTheUserGaveIt() {
        local.file("a", "a").file("b", "b");
        TransactionId first = client.queue(adding("a"));
        TransactionId second = client.queue(adding("b"));
        client.outbox().reorder(second, first);

        client.outbox().keepDelivering();
        await().atMost(PATIENCE).until(() -> client.inspector().unfinished().isEmpty());
        client.restart();

        assertThat(server.log()).extracting(Receipt::transaction).startsWith(first.text(), second.text());
    }

    @Test
    void aRollbackInDoubtIsTheServersToGrant() {
        local.file("a", "a");
        link.always(request -> request.pathEndsWith("/commit"), Fault.status(504));
        TransactionInfo inDoubt = client.send(adding("a"));
        assertThat(inDoubt.state()).isEqualTo(TransactionState.COMMITTING);
        link.goOffline();

        assertThatThrownBy(() -> client.outbox().rollBack(inDoubt.id()))
                .hasMessageContaining("may have been delivered");

        link.heal();
        assertThat(client.outbox().rollBack(inDoubt.id()).state()).isEqualTo(TransactionState.ROLLED_BACK);
        afterCommits(0);
    }

    @Test
    void aRollbackThatComesTooLateFindsTheCommit() {
        local.file("a", "a");
        link.once(request -> request.pathEndsWith("/commit"), new Fault.After(link::goOffline));
        TransactionId id = client.send(adding("a")).id();
        link.heal();

        assertCommitted(client.outbox().rollBack(id));

        afterCommits(1).hasFile(at("a"), "a");
    }

    @Test
    void aRequestThatIsRepeatedHasOneEffect() {
        local.file("line", "x");
        Supplier<TransactionId> append =
                () -> client.gather(changes -> changes.append(local.resolve("line"), remote("log")));
        TransactionId first = client.satchel().once(here, append);
        client.restart();

        assertThat(client.satchel().once(here, append)).isEqualTo(first);

        assertCommitted(client.deliver(client.commit()));
        assertThat(filesHere()).isEqualTo("log=x");
    }
}
