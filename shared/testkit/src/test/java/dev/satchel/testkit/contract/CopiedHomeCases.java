package dev.satchel.testkit.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.satchel.client.Cancellation;
import dev.satchel.client.Guarantee;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.remote.IdInUseException;
import dev.satchel.protocol.Change;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.SatchelException;
import dev.satchel.scope.TransactionId;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Two copies of a home folder deliver to a staged remote under one transaction id. */
interface CopiedHomeCases extends Cases {
    @Test
    default void aRestoredHomeDeliversWhatItAddedUnderANewId() {
        Trial t = trial();
        t.needsOneOf(Guarantee.STAGED);
        TransactionId id = t.client().gather(changes -> t.put(changes, "thesis", "only here"));
        Receipt original =
                new JournalCopy(t, id).adding("monday", "text").stage().publish();

        TransactionInfo delivered = t.deliver(t.client().commit());

        t.assertFiles("monday", "text", "thesis", "only here");
        assertThat(delivered.receipt().transaction()).isNotEqualTo(original.transaction());
    }

    @Test
    default void aManifestSettlesOnlyTheListThatEarnedIt() {
        Trial t = trial();
        t.needsOneOf(Guarantee.STAGED);
        JournalCopy first = new JournalCopy(t)
                .with(new Change.Append<>(t.at("log"), null, new JournalCopy.Text("once"), Metadata.NONE));
        JournalCopy same = first.copy();
        first.stage();
        JournalCopy other = first.copy().adding("thesis", "only here");
        Receipt receipt = first.publish();

        assertThatThrownBy(other::stage).isInstanceOf(IdInUseException.class);
        assertThatThrownBy(other::publish).isInstanceOf(IdInUseException.class);
        assertThat(other.abort()).isEmpty();
        assertThat(same.stage().publish()).isEqualTo(receipt);
        assertThat(same.results).isEqualTo(first.results).hasSize(1);
        assertThat(same.abort()).contains(receipt);
        t.assertFiles("log", "once");
    }

    @Test
    default void whatAnotherListHasStagedIsLeftAlone() {
        Trial t = trial();
        t.needsOneOf(Guarantee.STAGED);
        JournalCopy first = new JournalCopy(t).adding("monday", "text");
        JournalCopy copiedBeforeStaging = first.copy().adding("thesis", "only here");
        JournalCopy copiedAfterStaging = first.stage().copy();
        first.adding("tuesday", "more").stage();

        for (JournalCopy other : new JournalCopy[] {copiedBeforeStaging, copiedAfterStaging}) {
            assertThatThrownBy(other::stage).isInstanceOf(IdInUseException.class);
            assertThatThrownBy(other::publish).isInstanceOf(IdInUseException.class);
            assertThat(other.abort()).isEmpty();
        }

        first.publish();
        t.assertFiles("monday", "text", "tuesday", "more");
    }

    @Test
    default void aRollbackSparesTheFilesThatAnotherCopyIsSwapping() {
        Trial t = trial();
        t.needsOneOf(Guarantee.STAGED);
        t.given("left", "right");
        Map<String, Entry> seen = t.listing();
        JournalCopy first = new JournalCopy(t)
                .with(new Change.Move<>(t.at("right"), seen.get("right").version(), t.at("left")))
                .with(new Change.Move<>(t.at("left"), seen.get("left").version(), t.at("right")));
        JournalCopy restored = first.stage().copy();
        first.cancellation = t.crashOnce(Set::isEmpty);
        assertThatThrownBy(first::publish).isInstanceOf(SatchelException.class);
        t.subject().heal();
        t.assertFiles();

        assertThat(restored.abort()).isEmpty();

        first.cancellation = Cancellation.never();
        first.publish();
        t.assertFiles("left", "right", "right", "left");
    }
}
