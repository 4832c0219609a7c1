package dev.satchel.testkit.faults;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Maps;
import dev.satchel.client.AddOptions.Copy;
import dev.satchel.client.AddOptions.OnDisplace;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.testkit.FileTree;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Users who wipe or swap a card as soon as they are told that they may, so that the client has the only copy. */
record CardStories(Operator operator, Pace pace, URI mistyped) {
    List<Story> all() {
        return List.of(
                new Story("wipes a card whose upload then expires", 2, this::wipeAndExpire),
                new Story("has a damaged copy beside its source", 2, this::damageCopyBesideSource),
                new Story("rolls back after mistyping an address", 1, this::mistypeAndRollBack),
                new Story("swaps a card before the commit", 1, this::swapBeforeCommit),
                new Story("adds a second card at the same path", 1, this::addSecondCard),
                new Story("corrects a mistyped address", 2, this::mistypeAndCorrect),
                new Story("has only a damaged copy", 2, this::damageOnlyCopy),
                new Story("takes back a wiped card's transaction", 2, this::wipeAndTakeBack));
    }

    private void wipeAndExpire(User user) {
        Card card = user.newCard();
        Plan plan = user.intend(card.puts());
        user.add(plan, card, Copy.NEVER);
        String id = user.commit(plan);
        boolean waiting = !user.client.stage(id).isCommitted();
        user.wipeWhenTold(card, id);
        boolean expired = waiting && operator.expireUpload(id);
        user.deliver(plan, id);
        if (expired) {
            pace.struck("upload expired");
        }
    }

    private void damageCopyBesideSource(User user) {
        Card card = user.newCard();
        Plan plan = user.intend(card.puts());
        user.add(plan, card, user.pick(List.of(Copy.ALWAYS, Copy.NEVER)));
        String id = user.commit(plan);
        user.client.awaitWordThatSourcesMayGo(id);
        damageCopy(user, user.pick(card.puts()));
        user.deliver(plan, id);
        pace.struck("bit flipped in a private copy, beside its source");
    }

    private void damageOnlyCopy(User user) {
        Card card = user.newCard();
        Plan whole = user.intend(card.puts());
        user.wipeWhenTold(card, user.add(whole, card, Copy.ALWAYS));
        String id = user.commit(whole);
        Edit lost = user.pick(card.puts());
        damageCopy(user, lost);

        assertThat(user.deliverUntilBlocked(id, ProblemCode.SOURCE_MISSING, "unreported damage")
                        .message())
                .as("unreported damage: why %s is blocked", id)
                .contains("damaged");
        pace.struck("bit flipped in the only private copy");
        assertThat(user.client.ask("source-faults", id))
                .as("unreported damage: the files at fault")
                .containsExactly(lost.path());
        Plan rest = user.intend(whole.without(lost.path()));
        assertThat(save(user, id, rest.edits()))
                .as("unreported damage: what could not be saved")
                .anyMatch(fault -> fault.contains(lost.path()));

        if (user.random.nextBoolean()) {
            user.client.ask("mend", id, "drop");
            user.deliver(rest, id);
        } else {
            user.client.ask("roll-back", id);
            user.expectSaved(id, rest.edits());
        }
    }

    private void swapBeforeCommit(User user) {
        Card first = user.newCard();
        Plan plan = user.intend(first.puts());
        Card second = user.swapWhenTold(first, user.add(plan, first, Copy.ALWAYS));
        String id = user.commit(plan);
        user.deliverUntilBlocked(id, ProblemCode.SOURCE_CHANGED, "silent swap");
        boolean both = user.random.nextBoolean();
        plan = user.intend(both ? plan.and(second.putsBeside()) : plan);
        user.client.ask("mend", id, both ? "keep-both" : "keep-added");
        user.deliver(plan, id);
    }

    private void addSecondCard(User user) {
        Card first = user.newCard();
        Plan plan = user.intend(first.puts());
        String id = user.add(plan, first, Copy.ALWAYS);
        Card second = user.swapWhenTold(first, id);
        assertThat(user.add(plan, second, Copy.ALWAYS))
                .as("silent swap: the answer to adding a second card to %s", id)
                .isEqualTo(ClientMain.DISPLACES);

        boolean both = user.random.nextBoolean();
        plan = user.intend(both ? plan.and(second.putsBeside()) : new Plan(plan.name(), second.puts()));
        OnDisplace rule = both ? OnDisplace.KEEP_BOTH : OnDisplace.REPLACE;
        user.client.add(user.client.server(), plan.name(), second, Copy.ALWAYS, rule);
        user.wipeWhenTold(second, id);
        user.deliver(plan, user.commit(plan));
        if (!both) {
            user.expectSaved(id, first.puts());
        }
    }

    private void mistypeAndRollBack(User user) {
        Card card = user.newCard();
        String id = sendToMistypedAddress(user, user.newName(), card);
        user.client.ask("roll-back", id);
        user.expectSaved(id, card.puts());
    }

    private void mistypeAndCorrect(User user) {
        Card card = user.newCard();
        Plan plan = user.intend(card.puts());
        String id = sendToMistypedAddress(user, plan.name(), card);
        if (user.random.nextBoolean()) {
            save(user, id, card.puts());
        } else {
            rescue(user, card.puts());
        }
        if (user.random.nextBoolean()) {
            user.client.ask("retarget", id);
        } else {
            user.client.ask("at", mistyped, "name-remote", plan.name());
            user.client.ask("correct-address", plan.name());
        }
        user.deliver(plan, id);
    }

    private void wipeAndTakeBack(User user) {
        Card card = user.newCard();
        Plan plan = user.intend(card.puts());
        String id = user.add(plan, card, Copy.ALWAYS);
        user.wipeWhenTold(card, id);
        int progress = user.random.nextInt(3);
        if (progress > 0) {
            user.commit(plan);
        }
        if (progress > 1) {
            user.client.stage(id);
        }
        Plan again = progress > 0 && user.random.nextBoolean() ? user.intend(card.puts()) : null;
        ClientDriver.Status status = user.client.takeBack(id, again == null ? null : again.name());
        if (status.isCommitted()) {
            user.believe(plan, status);
        } else if (again == null) {
            user.expectSaved(id, card.puts());
        } else {
            user.deliver(again, user.commit(again));
        }
    }

    private String sendToMistypedAddress(User user, String name, Card card) {
        user.client.add(mistyped, name, card, Copy.NEVER, OnDisplace.ASK_IF_LOST);
        String id = user.client.commit(mistyped, name, name);
        user.client.ask("deliver", id, 50);
        user.wipeWhenTold(card, id);
        return id;
    }

    /** Returns what the client says that it could not save. */
    private static List<String> save(User user, String id, List<Edit> sound) {
        Path folder = user.newLocalPath();
        List<String> faults = user.client.ask("save", id, folder);
        user.checkHolds(folder, sound);
        return faults;
    }

    private static void rescue(User user, List<Edit> files) {
        Path folder = user.newLocalPath();
        user.client.ask("rescue", folder);
        Map<String, String> found = FileTree.at(folder).contents();
        for (Edit file : files) {
            assertThat(Maps.filterKeys(found, path -> path.endsWith("/" + file.path())))
                    .as("lost content: %s among the files rescued to %s", file.path(), folder)
                    .containsValue(file.piece().sha256().toString());
        }
    }

    private static void damageCopy(User user, Edit file) {
        List<StoredCopy> copies =
                StoredCopy.allOf(file.piece(), user.client.home().resolve("copies"));
        assertThat(copies)
                .as("lost content: the private copy of %s", file.path())
                .isNotEmpty();
        copies.forEach(copy -> copy.damage(user.random));
    }
}
