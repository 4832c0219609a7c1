package dev.satchel.desktop.window.remedy;

import dev.satchel.client.Decision;
import dev.satchel.client.Inspector;
import dev.satchel.client.Satchel;
import dev.satchel.client.TransactionInfo;
import dev.satchel.desktop.window.session.CurrentRemote;
import dev.satchel.desktop.window.ui.Background;
import dev.satchel.desktop.window.ui.Formats;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.protocol.RemotePath;
import jakarta.inject.Inject;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** The conflicts of one blocked transaction. Nothing is decided until each has its answer. */
final class ConflictViewModel {
    /** The user's own words for a decision, which mean the same for an upload and a download. */
    enum Keep {
        MINE,
        BOTH,
        THEIRS
    }

    /** {@code published} says what others can see already; it is empty if that is nothing. */
    record Round(Questions<Clash, Keep> questions, String remote, String published) {}

    private record Reading(List<Clash> clashes, List<RemotePath> published) {}

    private final Satchel satchel;
    private final CurrentRemote remote;
    private final Background background;

    @Inject
    ConflictViewModel(Satchel satchel, CurrentRemote remote, Background background) {
        this.satchel = satchel;
        this.remote = remote;
        this.background = background;
    }

    /** Calls {@code ready} unless the conflicts have been decided elsewhere meanwhile. */
    void begin(TransactionInfo blocked, Consumer<Round> ready, Runnable answered) {
        background.load(() -> read(blocked), reading -> {
            if (reading.clashes().isEmpty()) {
                background.run(() -> satchel.outbox().resume(blocked.id()));
                return;
            }
            Questions<Clash, Keep> questions = new Questions<>(reading.clashes(), answers -> {
                answered.run();
                background.run(() -> resolve(blocked, answers));
            });
            List<RemotePath> visible = reading.published();
            String published = visible.isEmpty()
                    ? ""
                    : Texts.get("conflict.published", visible.size(), Formats.path(visible.get(0)));
            ready.accept(new Round(questions, remote.nameOf(blocked.remote()), published));
        });
    }

    private Reading read(TransactionInfo blocked) {
        Map<RemotePath, Clash> clashes = new LinkedHashMap<>();
        for (Inspector.Dispute dispute : satchel.inspector().conflicts(blocked.id())) {
            clashes.computeIfAbsent(
                    dispute.conflict().path(),
                    path -> isUpload(blocked)
                            ? Clash.ofUpload(dispute)
                            : Clash.ofDownload(
                                    dispute.conflict(),
                                    satchel.downloads()
                                            .placeOf(blocked.id(), path)
                                            .orElse(null)));
        }
        return new Reading(List.copyOf(clashes.values()), satchel.inspector().published(blocked.id()));
    }

    private void resolve(TransactionInfo blocked, Map<Clash, Keep> answers) {
        // To replace is to let what travels win, and that is theirs in a download.
        Keep travelling = isUpload(blocked) ? Keep.MINE : Keep.THEIRS;
        Map<RemotePath, Decision> decisions = new HashMap<>();
        answers.forEach((clash, keep) -> decisions.put(
                clash.path(),
                keep == Keep.BOTH ? Decision.KEEP_BOTH : keep == travelling ? Decision.REPLACE : Decision.SKIP));
        satchel.outbox().resolve(blocked.id(), decisions);
    }

    private static boolean isUpload(TransactionInfo info) {
        return info.kind() == TransactionInfo.Kind.UPLOAD;
    }
}
