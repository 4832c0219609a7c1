package dev.satchel.testkit.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.client.AddOptions;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.server.config.ServerSettings;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The servers are put back from a backup, which loses one commit of each user. Each must learn of it. */
record ServerRestore(Site site, List<User> users, Operator operator, Auditor auditor, Ledger ledger, Pace pace) {
    Mishap mishap() {
        return new Mishap("server restored from a backup", 1, true, (user, random) -> {
            pace.betweenTurns(() -> {
                clearOut();
                restore();
            });
            return true;
        });
    }

    /** Checks all that is kept once more and lets the old go, so that a long run does not slow down. */
    private void clearOut() {
        auditor.checkAllAgain();
        users.forEach(User::collectSavedFiles);
        operator.deleteFolders(User.STORIES::equals);
        auditor.alone(() -> {
            operator.sweepWith(ServerSettings.RETENTION);
            ledger.keepOnlyNewest();
        });
    }

    private void restore() {
        long backedUp = ledger.newest();
        operator.backUp();
        Map<User, Runnable> recoveries = new ConcurrentHashMap<>();
        pace.forEach(
                users, user -> recoveries.put(user, user.random.nextInt(3) == 0 ? sendCard(user) : sendEdits(user)));
        auditor.alone(() -> {
            site.restore(operator.backup());
            ledger.restoredTo(backedUp);
        });
        pace.forEach(users, user -> recoveries.get(user).run());
    }

    /** The sources stay, so it can be sent again. */
    private Runnable sendEdits(User user) {
        Plan plan = user.everyday.planOwnChanges(1000);
        String id = user.queue(plan);
        user.deliver(plan, id);
        return () -> {
            learnOfLoss(user, plan, id);
            user.deliver(plan, id);
            user.everyday.delivered(plan);
        };
    }

    /** The card is wiped once it is committed, so no copy is left, and the client must say that. */
    private Runnable sendCard(User user) {
        Card card = user.newCard();
        Plan plan = user.intend(card.puts());
        user.add(plan, card, AddOptions.Copy.NEVER);
        String id = user.commit(plan);
        user.deliver(plan, id);
        user.wipeWhenTold(card, id);
        return () -> {
            learnOfLoss(user, plan, id);
            user.deliverUntilBlocked(id, ProblemCode.SOURCE_MISSING, "unreported loss");
            user.client.takeBack(id, null);
        };
    }

    private void learnOfLoss(User user, Plan plan, String id) {
        assertThat(user.client.ask("confirm-receipts", "now"))
                .as("unreported loss: what %s has unfinished after the restore", user)
                .containsExactly(id);
        assertThat(user.client.status(id).code())
                .as("unreported loss: the problem of %s", id)
                .isEqualTo(ProblemCode.COMMIT_LOST);
        ledger.toldLost(plan);
        user.client.ask("resume", id);
        pace.count("lost commits that their senders learned of");
    }
}
