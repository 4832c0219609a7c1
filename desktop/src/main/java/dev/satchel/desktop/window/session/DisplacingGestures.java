package dev.satchel.desktop.window.session;

import dev.satchel.client.Changes;
import dev.satchel.client.GatheredChange;
import dev.satchel.desktop.window.ui.BackgroundTasks;
import dev.satchel.desktop.window.ui.Dialogs;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.ValueFormats;
import dev.satchel.protocol.RemotePath;
import jakarta.inject.Inject;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;

/** Runs the gestures, other than an add, that may take the place of gathered files. */
public record DisplacingGestures(GestureQueue gestures, Dialogs dialogs, BackgroundTasks background) {
    private static final int DISPLACED_SHOWN = 8;

    @Inject
    public DisplacingGestures {}

    /** Records changes that put files at the paths {@code written}, and asks first if gathered files are there. */
    public void perform(
            String component, String gesture, Predicate<RemotePath> written, Consumer<Changes> work, Runnable then) {
        askBeforeDisplacing(
                target -> target.filesAt(written),
                (target, displaced) -> target.edit(component, gesture, changes -> {
                    if (!displaced.isEmpty()) {
                        changes.withdraw(displaced);
                    }
                    work.accept(changes);
                }),
                then);
    }

    /** Gives {@code work} what {@code inTheWay} finds, once the user has agreed to replace exactly that. */
    public void askBeforeDisplacing(
            Function<GestureTarget, List<GatheredChange>> inTheWay,
            BiConsumer<GestureTarget, List<GatheredChange>> work,
            Runnable then) {
        displace(List.of(), inTheWay, work, then);
    }

    private void displace(
            List<GatheredChange> agreed,
            Function<GestureTarget, List<GatheredChange>> inTheWay,
            BiConsumer<GestureTarget, List<GatheredChange>> work,
            Runnable then) {
        gestures.submit(
                target -> {
                    List<GatheredChange> found = inTheWay.apply(target);
                    if (!found.isEmpty() && !found.equals(agreed)) {
                        return found;
                    }
                    work.accept(target, found);
                    return List.<GatheredChange>of();
                },
                unasked -> {
                    if (unasked.isEmpty()) {
                        then.run();
                        return;
                    }
                    dialogs.confirm(
                            Texts.get("displace.confirm.title", unasked.size()),
                            Texts.get(
                                    "displace.confirm.text",
                                    ValueFormats.sentences(
                                            unasked.stream()
                                                    .map(DisplacingGestures::describe)
                                                    .toList(),
                                            DISPLACED_SHOWN)),
                            Texts.get("displace.replace"),
                            () -> displace(unasked, inTheWay, work, then));
                },
                background::report);
    }

    private static String describe(GatheredChange gathered) {
        String path = gathered.change().path().toString();
        return gathered.sources().isEmpty()
                ? path
                : Texts.get(
                        "displace.confirm.file",
                        path,
                        gathered.sources().get(0).path().toString());
    }
}
