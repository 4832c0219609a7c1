package dev.satchel.testkit.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.client.AddOptions;
import dev.satchel.client.Decision;
import dev.satchel.client.TransactionState;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Sha256;
import dev.satchel.testkit.FileTree;
import java.net.URI;
import java.util.List;

/** Users whose rival writes at the worst time. Each must be asked before the rival's file is replaced. */
record RivalStories(Operator operator) {
    private static final String OVERWRITE = "silent overwrite";

    List<Story> all() {
        return List.of(
                new Story("labels a rival's version, and edits their own", 2, this::labelAndEdit),
                new Story("decides late about a folder on a share", 1, RivalStories::decideLateOnShare),
                new Story("decides late about a folder", 1, this::decideLateAboutFolder),
                new Story("decides late about a file", 1, this::decideLateAboutFile),
                new Story("decides beforehand, and takes the commit back", 2, this::decideForAnotherCommit));
    }

    private void labelAndEdit(User user) {
        String path = user.newRemotePath() + "/plan.txt";
        Edit mine = Edit.put(path, user.newPiece());
        user.send(user.intend(List.of(mine, Edit.label(path, "north"))));
        rivalPuts(user, path);
        if (user.random.nextBoolean()) {
            user.client.ask("list", path);
        }
        Plan label = user.intend(List.of(Edit.label(path, user.pick(List.of("north", "south")))));
        decideUntilDelivered(user, label, user.queue(label), Decision.REPLACE);

        Plan edit = user.intend(new Plan(user.newName(), List.of(Edit.put(path, user.newPiece())))
                .havingSeen(path, mine.piece().sha256()));
        String id = user.queue(edit);
        user.deliverUntilBlocked(id, ProblemCode.CONFLICT, OVERWRITE);
        user.client.takeBack(id, null);
    }

    private void decideLateAboutFile(User user) {
        String path = user.newRemotePath();
        Plan plan = user.intend(List.of(Edit.put(path, user.newPiece())));
        String id = user.queue(plan);
        user.intend(plan.havingSeen(path, rivalPuts(user, path)));
        user.deliverUntilBlocked(id, ProblemCode.CONFLICT, OVERWRITE);
        Sha256 later = rivalPuts(user, path);
        replaceTooLate(user, id);
        decideUntilDelivered(user, user.intend(plan.havingSeen(path, later)), id, Decision.REPLACE);
    }

    private void decideLateAboutFolder(User user) {
        String path = user.newRemotePath();
        Plan plan = user.intend(List.of(Edit.put(path, user.newPiece())));
        String id = user.queue(plan);
        rivalPuts(user, path + "/shown");
        user.deliverUntilBlocked(id, ProblemCode.CONFLICT, OVERWRITE);
        plan = user.intend(plan.and(List.of(Edit.delete(path + "/shown"))));
        rivalPuts(user, path + "/later");
        replaceTooLate(user, id);
        decideUntilDelivered(user, user.intend(plan.and(List.of(Edit.delete(path + "/later")))), id, Decision.REPLACE);
    }

    /** A folder remote keeps no history, so what is replaced there is gone for good. */
    private static void decideLateOnShare(User user) {
        FileTree share = FileTree.at(user.newLocalPath());
        URI remote = share.root().toUri();
        Edit mine = Edit.put("notes", user.newPiece());
        String name = user.newName();
        user.gather(remote, name, mine);
        String id = user.client.commit(remote, name, name);
        share.folder("notes");
        user.deliverUntilBlocked(id, ProblemCode.CONFLICT, OVERWRITE);
        share.file("notes/later", "theirs");
        replaceTooLate(user, id);
        assertThat(share.resolve("notes/later")).as(OVERWRITE).hasContent("theirs");
        assertThat(decide(user, id, Decision.REPLACE).state()).isEqualTo(TransactionState.COMMITTED);
        user.checkHolds(share.root(), List.of(mine));
    }

    /** The commit that the decision was for is taken back, and its changes join another. */
    private void decideForAnotherCommit(User user) {
        Card card = user.newCard();
        Plan first = user.intend(card.puts());
        String id = user.add(first, card, AddOptions.Copy.NEVER);
        user.commit(first);
        user.client.ask("on-conflict", id, Decision.REPLACE);
        String path = user.newRemotePath();
        Edit later = Edit.put(path, user.newPiece());
        Plan second =
                user.intend(first.named(user.newName()).and(List.of(later)).havingSeen(path, null));
        user.client.takeBack(id, second.name());
        user.gather(user.client.server(), second.name(), later);
        id = user.commit(second);
        rivalPuts(user, path);
        user.deliverUntilBlocked(id, ProblemCode.CONFLICT, OVERWRITE);
        decideUntilDelivered(user, user.intend(second.without(path)), id, Decision.SKIP);
    }

    private Sha256 rivalPuts(User user, String path) {
        Edit put = Edit.put(path, user.newPiece());
        operator.commitAsRival(user.intend(List.of(put)));
        return put.piece().sha256();
    }

    /** The rival has written again since the conflict was shown, which the decision does not cover. */
    private static void replaceTooLate(User user, String id) {
        user.client.attempt("resolve", id, Decision.REPLACE);
        user.deliverUntilBlocked(id, ProblemCode.CONFLICT, OVERWRITE);
    }

    private static void decideUntilDelivered(User user, Plan plan, String id, Decision decision) {
        user.believe(plan, decide(user, id, decision));
    }

    private static ClientDriver.Status decide(User user, String id, Decision decision) {
        ClientDriver.Status status = user.client.deliver(id);
        for (int tries = 0; status.code() == ProblemCode.CONFLICT; status = user.client.deliver(id)) {
            assertThat(++tries).as("decisions that %s has needed", id).isLessThan(100);
            user.client.attempt("resolve", id, decision);
        }
        return status;
    }
}
