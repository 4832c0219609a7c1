package dev.satchel.testkit.faults;

import dev.satchel.client.AddOptions;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.testkit.FileTree;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Users who copy their home with a transaction in it, and go on with the copy: after a restore, or on another computer. */
final class HomeStories {
    private HomeStories() {}

    static List<Story> all() {
        return List.of(
                new Story("restores a home, and adds to its open transaction", 1, HomeStories::addToRestored),
                new Story("restores a home with a queued transaction", 1, HomeStories::deliverRestored));
    }

    private static void addToRestored(User user) {
        Card card = user.newCard();
        Plan first = user.intend(card.puts());
        user.wipeWhenTold(card, user.add(first, card, AddOptions.Copy.ALWAYS));
        Path other = copyHome(user);
        user.deliver(first, user.commit(first));

        swapHome(user, other);
        Edit more = Edit.put(user.newRemotePath(), user.newPiece());
        Plan second = user.intend(first.named(user.newName()).and(List.of(more)));
        user.gather(user.client.server(), first.name(), more);
        user.deliver(second, user.client.commit(user.client.server(), first.name(), second.name()));
        if (user.random.nextBoolean()) {
            swapHome(user, other);
        }
    }

    /** It must arrive once, whether the first home delivered it or had the server abort it. */
    private static void deliverRestored(User user) {
        Card card = user.newCard();
        Plan plan = user.intend(card.puts());
        user.add(plan, card, AddOptions.Copy.ALWAYS);
        String id = user.commit(plan);
        user.wipeWhenTold(card, id);
        Path other = copyHome(user);
        if (user.random.nextBoolean()) {
            user.deliver(plan, id);
        } else {
            user.client.stage(id);
            user.client.takeBack(id, null);
        }

        swapHome(user, other);
        ClientDriver.Status status = user.client.deliver(id);
        if (status.code() == ProblemCode.ABORTED) {
            plan = user.intend(card.puts());
            user.client.takeBack(id, plan.name());
            status = user.client.deliver(user.commit(plan));
        }
        user.believe(plan, status);
    }

    private static Path copyHome(User user) {
        Path copy = user.newLocalPath();
        user.client.withHomeClosed(() -> FileTree.at(user.client.home()).copyTo(copy));
        return copy;
    }

    private static void swapHome(User user, Path other) {
        Path aside = user.newLocalPath();
        user.client.withHomeClosed(() -> {
            Files.move(user.client.home(), aside);
            Files.move(other, user.client.home());
            Files.move(aside, other);
        });
    }
}
