package dev.satchel.desktop.window.details;

import dev.satchel.client.Item;
import dev.satchel.desktop.window.session.BrowserLocation;
import dev.satchel.desktop.window.ui.ChangeMarks;
import dev.satchel.desktop.window.ui.ColorTone;
import dev.satchel.desktop.window.ui.DesktopHost;
import dev.satchel.desktop.window.ui.Dialogs;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.ValueFormats;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.value.ObservableValue;

/** The facts about the selection. */
@Singleton
record DetailsViewModel(BrowserLocation location, DesktopHost host, Dialogs dialogs) {

    @Inject
    DetailsViewModel {}

    ReadOnlyObjectProperty<List<Item>> selection() {
        return location.selection();
    }

    ObservableValue<String> title() {
        return selection()
                .map(items -> items.size() == 1
                        ? ValueFormats.name(items.get(0).path())
                        : Texts.get("files.count", items.size()));
    }

    ObservableValue<String> size() {
        return location.summary().map(summary -> {
            String bytes = ValueFormats.size(summary.bytes());
            if (summary.folders() == summary.items()) {
                return Texts.get("details.folders", summary.folders());
            }
            return summary.folders() == 0 ? bytes : Texts.get("details.mixed", bytes, summary.folders());
        });
    }

    /** Whether the remote has it yet, in words. */
    ObservableValue<String> state() {
        return ofSingle(ChangeMarks::state);
    }

    /** The SHA-256; empty where it is not known. */
    ObservableValue<String> checksum() {
        return ofSingle(item -> Objects.toString(item.sha256(), ""));
    }

    void copyChecksum() {
        host.copy(checksum().getValue());
        dialogs.notice(ColorTone.NEUTRAL, Texts.get("details.copied"));
    }

    private ObservableValue<String> ofSingle(Function<Item, String> fact) {
        return selection().map(items -> items.size() == 1 ? fact.apply(items.get(0)) : "");
    }
}
