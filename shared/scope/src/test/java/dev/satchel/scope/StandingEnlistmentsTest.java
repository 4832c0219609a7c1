package dev.satchel.scope;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.util.List;
import org.junit.jupiter.api.Test;

class StandingEnlistmentsTest extends ScopeFixture {
    private Vote vote = Vote.ready();

    StandingEnlistmentsTest() {
        transactions = new Transactions<>(
                store,
                (batch, outcome) -> sink.accept(batch, outcome),
                (id, enlist) -> enlist.accept("rule", new Listener("rule", recorder -> vote) {
                    @Override
                    public void refused(Throwable cause) {
                        heard.add("rule refused");
                    }

                    @Override
                    public void accepted() {
                        heard.add("rule accepted");
                    }
                }));
    }

    @Test
    void aStandingEnlistmentPreparesLastAndHearsOfTheHandOverBeforeTheOutcome() {
        inScope(
                "Work",
                Mode.JOIN,
                () -> enlist(new Listener("early", recorder -> {
                    enlist(new Listener("late"));
                    return Vote.ready();
                })));

        assertThat(heard)
                .containsExactly(
                        "early prepare",
                        "late prepare",
                        "rule prepare",
                        "rule accepted",
                        "early committed",
                        "late committed",
                        "rule committed");
    }

    @Test
    void aVetoCarriesItsRemedyAndTheNextAttemptAsksAgain() {
        TransactionId id = transactions.open("Week 12");
        step(id, "Add", () -> record("put"));
        vote = Vote.veto("No crew is named.", "Name one.");

        VetoException veto = catchThrowableOfType(
                VetoException.class, () -> transactions.commit(id).join());

        assertThat(List.of(veto.key(), veto.reason(), veto.remedy()))
                .containsExactly("rule", "No crew is named.", "Name one.");
        assertThat(VetoException.in(new IllegalStateException(veto))).contains(veto);
        vote = Vote.ready();
        assertThat(transactions.commit(id)).isCompletedWithValue(1);
        assertThat(heard)
                .containsExactly("rule prepare", "rule refused", "rule prepare", "rule accepted", "rule committed");
    }

    @Test
    void itHearsOfARollbackThoughItNeverPrepared() {
        transactions.rollback(transactions.open("Week 12"));

        assertThat(heard).containsExactly("rule rolled back");
    }

    @Test
    void anEnlistmentReadsTheDescriptionThatAnEarlierOneGave() {
        inScope("First", Mode.JOIN, () -> {
            enlist(new Listener("message", recorder -> {
                heard.add(transactions.require().description());
                transactions.require().describe("Second");
                return Vote.ready();
            }));
            enlist(new Listener("reader", recorder -> {
                heard.add(transactions.require().description());
                return Vote.ready();
            }));
        });

        assertThat(heard).containsSubsequence("First", "Second");
    }
}
