package dev.satchel.desktop.window;

import com.google.inject.AbstractModule;
import com.google.inject.Provides;
import dev.satchel.desktop.window.connect.ConnectSheets;
import dev.satchel.desktop.window.drop.DropViewModel;
import dev.satchel.desktop.window.history.HistoryView;
import dev.satchel.desktop.window.outbox.OutboxView;
import dev.satchel.desktop.window.session.ConnectPrompts;
import dev.satchel.desktop.window.session.DropTarget;
import dev.satchel.desktop.window.settings.SettingsSheet;
import dev.satchel.desktop.window.shell.FilesPage;
import dev.satchel.desktop.window.support.SupportView;
import dev.satchel.desktop.window.ui.UiAction;
import dev.satchel.desktop.window.ui.WindowPage;
import jakarta.inject.Provider;
import java.util.List;
import org.kordamp.ikonli.feather.Feather;

/** Wires the features. What lies around them is bound elsewhere: {@link UiThread}, {@link Dialogs} and {@link Host}. */
public final class WindowModule extends AbstractModule {
    @Override
    protected void configure() {
        bind(DropTarget.class).to(DropViewModel.class);
        bind(ConnectPrompts.class).to(ConnectSheets.class);
    }

    /** The pages of the side bar, in their order. */
    @Provides
    List<WindowPage> pages(
            Provider<FilesPage> files,
            Provider<OutboxView> outbox,
            Provider<HistoryView> history,
            Provider<SupportView> support) {
        return List.of(
                new WindowPage(WindowPage.FILES, Feather.FOLDER, files),
                new WindowPage(WindowPage.OUTBOX, Feather.SEND, outbox),
                new WindowPage(WindowPage.HISTORY, Feather.CLOCK, history),
                new WindowPage(WindowPage.SUPPORT, Feather.LIFE_BUOY, support));
    }

    /** The buttons at the foot of the side bar. */
    @Provides
    List<UiAction> tools(Provider<SettingsSheet> settings) {
        return List.of(new UiAction(
                        "settings.open", Feather.SETTINGS, () -> settings.get().show())
                .keys("Shortcut+Comma"));
    }
}
