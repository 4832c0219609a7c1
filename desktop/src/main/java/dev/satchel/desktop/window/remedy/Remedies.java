package dev.satchel.desktop.window.remedy;

import dev.satchel.client.Satchel;
import dev.satchel.client.TransactionInfo;
import dev.satchel.desktop.window.recovery.RedirectCommands;
import dev.satchel.desktop.window.session.Connecting;
import dev.satchel.desktop.window.session.RollingBack;
import dev.satchel.desktop.window.ui.Background;
import dev.satchel.desktop.window.ui.Dialogs;
import dev.satchel.desktop.window.ui.Texts;
import jakarta.inject.Inject;

/** Leads the user from a blocked transaction to its {@link Remedy}. */
public final class Remedies {
    private final Satchel satchel;
    private final RollingBack rollingBack;
    private final RedirectCommands redirects;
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
            Background background,
            RedirectCommands redirects,
            RollingBack rollingBack) {
        this.rollingBack = rollingBack;
        this.redirects = redirects;
        this.satchel = satchel;
        this.conflicts = conflicts;
        this.sources = sources;
        this.connecting = connecting;
        this.dialogs = dialogs;
        this.background = background;
    }

    public void offer(TransactionInfo blocked) {
        Remedy remedy = Remedy.of(blocked);
        Runnable resume = () -> background.run(() -> BlockedTransactions.resumeIfStillBlockedAs(satchel, blocked));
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
            case TAKE_BACK -> redirects.takeBack(blocked);
            case SEND_ANYWAY, SEND_AGAIN, SEND_LOST ->
                dialogs.confirm(
                        Texts.of("remedy.title", remedy),
                        Texts.of("remedy.text", remedy),
                        Texts.get("remedy.send"),
                        resume);
            case RETRY -> resume.run();
        }
    }

    /** Gives up a commit that the server has lost. */
    public void letGo(TransactionInfo lost) {
        rollingBack.offer(lost, Texts.get("remedy.let-go.title"), Texts.get("remedy.let-go.verb"));
    }
}
