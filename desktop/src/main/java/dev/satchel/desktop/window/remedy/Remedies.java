package dev.satchel.desktop.window.remedy;

import dev.satchel.client.Satchel;
import dev.satchel.client.TransactionInfo;
import dev.satchel.desktop.window.session.Connecting;
import dev.satchel.desktop.window.ui.Background;
import dev.satchel.desktop.window.ui.Dialogs;
import dev.satchel.desktop.window.ui.Texts;
import jakarta.inject.Inject;

/** Leads the user from a blocked transaction to its {@link Remedy}. */
public final class Remedies {
    private final Satchel satchel;
    private final ConflictSheet conflicts;
    private final SourceSheet sources;
    private final Connecting connecting;
    private final Dialogs dialogs;
    private final Background background;

    @Inject
    Remedies(
            Satchel satchel,
            ConflictSheet conflicts,
            SourceSheet sources,
            Connecting connecting,
            Dialogs dialogs,
            Background background) {
        this.satchel = satchel;
        this.conflicts = conflicts;
        this.sources = sources;
        this.connecting = connecting;
        this.dialogs = dialogs;
        this.background = background;
    }

    public void offer(TransactionInfo blocked) {
        Remedy remedy = Remedy.of(blocked);
        Runnable resume = () -> background.run(() -> satchel.outbox().resume(blocked.id()));
        switch (remedy) {
            case DECIDE -> conflicts.show(blocked);
            case MEND_FILES -> sources.show(blocked);
            case SIGN_IN -> connecting.signIn(blocked.remote());
            case SIGN_IN_TO_SITE ->
                dialogs.askSecret(
                        Texts.get("sign-in.title", blocked.remote().toString()),
                        Texts.get(blocked.remote().user().isPresent() ? "sign-in.site.password" : "sign-in.site.token"),
                        Texts.get("sign-in.verb"),
                        secret -> background.run(() -> {
                            satchel.remotes().saveSecret(blocked.remote(), secret.strip());
                            satchel.outbox().resume(blocked.id());
                        }));
            case SEND_ANYWAY, SEND_AGAIN ->
                dialogs.confirm(
                        Texts.of("remedy.title", remedy),
                        Texts.of("remedy.text", remedy),
                        Texts.get("remedy.send"),
                        resume);
            case RETRY -> resume.run();
        }
    }
}
