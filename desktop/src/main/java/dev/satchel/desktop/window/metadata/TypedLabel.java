package dev.satchel.desktop.window.metadata;

import static java.util.stream.Collectors.toMap;

import com.google.common.collect.Lists;
import dev.satchel.client.CommitComponent;
import dev.satchel.client.Item;
import dev.satchel.client.PendingCommit;
import dev.satchel.client.Step;
import dev.satchel.desktop.window.ui.BackgroundTasks;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.Ui;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.SatchelException;
import dev.satchel.scope.Enlistment;
import dev.satchel.scope.Recorder;
import dev.satchel.scope.Vote;
import java.util.List;
import javafx.beans.InvalidationListener;
import javafx.beans.property.StringProperty;
import javafx.beans.value.ObservableValue;

/** A label that has been typed but not yet set. A commit sets it, or is vetoed if it is unclear what was meant. */
final class TypedLabel implements CommitComponent {
    /** The editor's fields, and the paths that were selected when they last changed. */
    private record Fields(String key, String value, List<RemotePath> typedFor) {
        boolean isComplete() {
            return !key.isEmpty() && !value.isEmpty();
        }
    }

    private final StringProperty key;
    private final StringProperty value;
    private final BackgroundTasks background;
    private volatile Fields fields = new Fields("", "", List.of());
    private volatile List<RemotePath> selected = List.of();

    TypedLabel(
            StringProperty key,
            StringProperty value,
            ObservableValue<List<Item>> selection,
            BackgroundTasks background) {
        this.key = key;
        this.value = value;
        this.background = background;
        Ui.follow(selection, items -> selected = Lists.transform(items, Item::path));
        InvalidationListener typing = changed -> fields = new Fields(key.get().strip(), value.get(), selected);
        key.addListener(typing);
        value.addListener(typing);
    }

    @Override
    public String name() {
        return "label editor";
    }

    @Override
    public Enlistment<Step> enlist(PendingCommit commit) {
        Fields atCommit = fields;
        return new Enlistment<>() {
            @Override
            public Vote prepare(Recorder<Step> recorder) {
                return set(atCommit, commit);
            }

            @Override
            public void accepted() {
                if (atCommit.isComplete()) {
                    background.onUiThread(() -> clear(atCommit));
                }
            }
        };
    }

    private Vote set(Fields typed, PendingCommit commit) {
        List<RemotePath> now = selected;
        if (!typed.isComplete()) {
            // With nothing selected the fields are out of sight, and the user could not clear them.
            return (typed.key + typed.value).isBlank() || now.isEmpty()
                    ? Vote.ready()
                    : veto("metadata.unset.half", typed);
        }
        if (now.isEmpty() || !now.equals(typed.typedFor)) {
            return veto("metadata.unset.other", typed);
        }
        try {
            Metadata patch = Metadata.of(typed.key, typed.value);
            commit.changes().setMetadata(typed.typedFor.stream().collect(toMap(path -> path, path -> patch)));
            return Vote.ready();
        } catch (SatchelException e) {
            return Vote.veto(
                    Texts.get("metadata.unset.failed", typed.key, e.problem().message()),
                    Texts.get("metadata.unset.remedy"));
        }
    }

    private static Vote veto(String reason, Fields typed) {
        return Vote.veto(
                Texts.get(reason, typed.key.isEmpty() ? typed.value : typed.key), Texts.get("metadata.unset.remedy"));
    }

    @SuppressWarnings("ReferenceEquality") // Equal fields that were typed since are for the next commit.
    private void clear(Fields used) {
        if (used == fields) {
            key.set("");
            value.set("");
        }
    }
}
