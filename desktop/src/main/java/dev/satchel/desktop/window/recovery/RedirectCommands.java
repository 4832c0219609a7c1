package dev.satchel.desktop.window.recovery;

import static java.util.Objects.requireNonNullElse;

import dev.satchel.client.RemoteAddress;
import dev.satchel.client.Satchel;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.client.Workspace;
import dev.satchel.desktop.window.session.CurrentRemote;
import dev.satchel.desktop.window.session.GestureQueue;
import dev.satchel.desktop.window.session.RollbackWorkflow;
import dev.satchel.desktop.window.ui.BackgroundTasks;
import dev.satchel.desktop.window.ui.ColorTone;
import dev.satchel.desktop.window.ui.Dialogs;
import dev.satchel.desktop.window.ui.PageNavigation;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.WindowPage;
import jakarta.inject.Inject;
import java.util.LinkedHashMap;
import java.util.Map;

/** Takes an unfinished upload back into the open transaction, or gives it another remote. */
public record RedirectCommands(
        Satchel satchel,
        CurrentRemote remote,
        GestureQueue gestures,
        RollbackWorkflow rollbacks,
        PageNavigation navigation,
        Dialogs dialogs,
        BackgroundTasks background) {

    @Inject
    public RedirectCommands {}

    public void takeBack(TransactionInfo upload) {
        dialogs.confirm(
                Texts.get("take-back.title"),
                Texts.get("take-back.text"),
                Texts.get("take-back.verb"),
                () -> background.inOrder(
                        () -> rollbacks.remarksOf(
                                upload.id(), () -> satchel.outbox().reopen(upload.id())),
                        remarks -> {
                            show(upload.remote(), Workspace.DEFAULT_NAME);
                            rollbacks.tell(remarks);
                        }));
    }

    public void retarget(TransactionInfo upload) {
        Map<RemoteAddress, String> others = new LinkedHashMap<>();
        remote.known().get().stream()
                .filter(named -> !named.address().equals(upload.remote()))
                .forEach(named -> others.putIfAbsent(named.address(), CurrentRemote.title(named)));
        dialogs.choose(
                Texts.get("retarget.title"),
                Texts.get(upload.state() == TransactionState.OPEN ? "retarget.text.open" : "retarget.text"),
                others,
                address -> retarget(upload, address));
    }

    /** A queued upload is sent at once, so this is the last chance to warn of irreversible changes. */
    private void retarget(TransactionInfo upload, RemoteAddress address) {
        Runnable send = () -> background.inOrder(() -> satchel.outbox().retarget(upload.id(), address), this::tell);
        background.load(
                () -> satchel.inspector().get(upload.id()).state() == TransactionState.OPEN
                        ? 0
                        : satchel.workspace(address)
                                .irreversible(satchel.inspector().changes(upload.id()))
                                .size(),
                irreversible -> {
                    if (irreversible == 0) {
                        send.run();
                    } else {
                        dialogs.confirm(
                                Texts.get("retarget.confirm", remote.nameOf(address)),
                                Texts.get("gathering.for-good", irreversible),
                                Texts.get("remedy.send"),
                                send);
                    }
                });
    }

    private void tell(TransactionInfo now) {
        if (now.state() == TransactionState.COMMITTED) {
            dialogs.notice(ColorTone.NEUTRAL, Texts.get("retarget.arrived", remote.nameOf(now.remote())));
            return;
        }
        dialogs.notice(ColorTone.NEUTRAL, Texts.get("retarget.done", remote.nameOf(now.remote())));
        if (now.state() == TransactionState.OPEN) {
            show(now.remote(), requireNonNullElse(now.name(), Workspace.DEFAULT_NAME));
        }
    }

    private void show(RemoteAddress address, String openName) {
        remote.switchTo(address, () -> {
            gestures.name().set(openName);
            navigation.show(WindowPage.FILES);
        });
    }
}
