package dev.satchel.testkit.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.client.TransactionState;
import dev.satchel.testkit.link.Fault;
import java.net.URI;
import org.junit.jupiter.api.Test;

/** A Satchel server speaks tus too. */
class TusContractTest extends SatchelContractTest {
    @Override
    String address(URI server) {
        return "tus+" + server + "/tus/";
    }

    @Test
    void aLostLastReplyIsSettledByTheServersRevision() {
        Trial t = trial();
        t.local().file("a", "text");
        t.link().once(request -> request.method().equals("PATCH"), Fault.loseReply());

        assertThat(t.client().deliverInBackground(t.queueAll()).join().state()).isEqualTo(TransactionState.COMMITTED);

        t.assertSameAsLocal();
    }

    @Test
    void aPieceThatIsDamagedOnTheWayIsSentAgain() {
        Trial t = trial();
        t.local().randomFile("a", 200_000, 1);
        int struck = t.link().faultsStruck();
        t.link().once(request -> request.method().equals("PATCH"), new Fault.CorruptRequest(100_000));

        t.client().deliverInBackground(t.queueAll()).join();

        assertThat(t.link().faultsStruck()).isEqualTo(struck + 1);
        t.assertSameAsLocal();
    }
}
