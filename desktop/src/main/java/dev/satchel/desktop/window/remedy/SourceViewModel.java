package dev.satchel.desktop.window.remedy;

import dev.satchel.client.Satchel;
import dev.satchel.client.SourceFault;
import dev.satchel.client.SourceRemedy;
import dev.satchel.client.TransactionInfo;
import dev.satchel.desktop.window.ui.BackgroundTasks;
import dev.satchel.desktop.window.ui.ColorTone;
import dev.satchel.desktop.window.ui.DesktopHost;
import dev.satchel.desktop.window.ui.Dialogs;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.protocol.RemotePath;
import dev.satchel.scope.TransactionId;
import jakarta.inject.Inject;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;

/** The source files of one blocked upload that have changed or gone. */
record SourceViewModel(Satchel satchel, DesktopHost host, BackgroundTasks background, Dialogs dialogs) {

    @Inject
    SourceViewModel {}

    /** If the files are all back, as when a card has been put in again, the upload just goes on. */
    void begin(
            TransactionInfo blocked, Consumer<QuestionSequence<SourceFault, SourceRemedy>> ready, Runnable answered) {
        background.load(() -> faultsOf(blocked.id()), faults -> {
            if (faults.isEmpty()) {
                background.run(() -> BlockedTransactions.resumeIfStillBlockedAs(satchel, blocked));
                return;
            }
            ready.accept(new QuestionSequence<>(faults, answers -> {
                answered.run();
                background.load(() -> mend(blocked.id(), faults, answers), applied -> {
                    if (!applied) {
                        dialogs.notice(ColorTone.WAITING, Texts.get("remedy.stale"));
                        begin(blocked, ready, answered);
                    }
                });
            }));
        });
    }

    /** Says what has become of the file, and what Satchel has of it. */
    static String explain(SourceFault fault) {
        return switch (fault.copy()) {
            case NONE -> Texts.get(fault.missing() ? "source.missing" : "source.changed");
            case SOUND -> Texts.get(fault.missing() ? "source.missing.copied" : "source.changed.copied");
            case DAMAGED -> Texts.get(fault.missing() ? "source.missing.damaged" : "source.changed.damaged");
        };
    }

    static boolean canKeepAdded(SourceFault fault) {
        return fault.copy() == SourceFault.Copy.SOUND;
    }

    static boolean canKeepBoth(SourceFault fault) {
        return canKeepAdded(fault) && !fault.missing();
    }

    void keepAdded(QuestionSequence<SourceFault, SourceRemedy> questions) {
        questions.answer(fault -> canKeepAdded(fault) ? Optional.of(new SourceRemedy.KeepAdded()) : Optional.empty());
    }

    void keepBoth(QuestionSequence<SourceFault, SourceRemedy> questions) {
        questions.answer(fault -> canKeepBoth(fault) ? Optional.of(new SourceRemedy.KeepBoth()) : Optional.empty());
    }

    void takeNewVersion(QuestionSequence<SourceFault, SourceRemedy> questions) {
        questions.answer(fault -> fault.missing() ? Optional.empty() : Optional.of(new SourceRemedy.TakeNewVersion()));
    }

    void leaveOut(QuestionSequence<SourceFault, SourceRemedy> questions) {
        questions.answer(fault -> Optional.of(new SourceRemedy.Drop()));
    }

    /** The other missing files are taken to have moved along with the one that the user finds. */
    void find(QuestionSequence<SourceFault, SourceRemedy> questions) {
        SourceFault asked = questions.current().get();
        host.chooseFile(Texts.get(
                        "source.find.title", String.valueOf(asked.file().getFileName())))
                .ifPresent(found -> questions.answer(fault -> (fault.equals(asked)
                                ? Optional.of(found)
                                : movedAlong(asked.file(), found, fault.file()).filter(file -> fault.missing()))
                        .map(SourceRemedy.Relocate::new)));
    }

    private List<SourceFault> faultsOf(TransactionId id) {
        return satchel.inspector().sourceFaults(id).stream().distinct().toList();
    }

    /** Returns false, having done nothing, if the faults are no longer those that were shown. */
    private boolean mend(TransactionId id, List<SourceFault> shown, Map<SourceFault, SourceRemedy> answers) {
        if (!faultsOf(id).equals(shown)) {
            return false;
        }
        Map<RemotePath, SourceRemedy> remedies = new HashMap<>();
        answers.forEach((fault, remedy) -> remedies.put(fault.path(), remedy));
        satchel.outbox().mendSources(id, remedies);
        return true;
    }

    static Optional<Path> movedAlong(Path was, Path now, Path other) {
        Path from = was.getParent();
        Path to = now.getParent();
        while (from != null && to != null) {
            if (other.startsWith(from)) {
                return Optional.of(to.resolve(from.relativize(other)));
            }
            if (!Objects.equals(from.getFileName(), to.getFileName())) {
                break;
            }
            from = from.getParent();
            to = to.getParent();
        }
        return Optional.empty();
    }
}
