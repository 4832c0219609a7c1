package dev.satchel.desktop.window;

import com.google.inject.AbstractModule;
import com.google.inject.Provides;
import dev.satchel.desktop.window.connect.ConnectSheets;
import dev.satchel.desktop.window.connect.WelcomeSheet;
import dev.satchel.desktop.window.details.DetailsView;
import dev.satchel.desktop.window.drop.DropView;
import dev.satchel.desktop.window.drop.DropViewModel;
import dev.satchel.desktop.window.files.FilesPage;
import dev.satchel.desktop.window.gathering.GatheringView;
import dev.satchel.desktop.window.history.HistoryView;
import dev.satchel.desktop.window.message.MessageView;
import dev.satchel.desktop.window.message.MessageViewModel;
import dev.satchel.desktop.window.metadata.MetadataView;
import dev.satchel.desktop.window.outbox.OutboxIndicators;
import dev.satchel.desktop.window.outbox.OutboxView;
import dev.satchel.desktop.window.outbox.OutboxViewModel;
import dev.satchel.desktop.window.session.ConnectPrompts;
import dev.satchel.desktop.window.session.CurrentRemote;
import dev.satchel.desktop.window.session.DropTarget;
import dev.satchel.desktop.window.session.TransferActivity;
import dev.satchel.desktop.window.settings.SettingsSheet;
import dev.satchel.desktop.window.support.SupportView;
import dev.satchel.desktop.window.theme.ThemeSwitch;
import dev.satchel.desktop.window.theme.WindowAppearance;
import dev.satchel.desktop.window.ui.UiAction;
import dev.satchel.desktop.window.ui.WindowListener;
import dev.satchel.desktop.window.ui.WindowPage;
import dev.satchel.panel.Panel;
import dev.satchel.panel.Panel.Place;
import dev.satchel.panel.PanelContext;
import jakarta.inject.Provider;
import java.util.List;
import java.util.function.Supplier;
import javafx.scene.Node;
import org.kordamp.ikonli.feather.Feather;

/** Wires the features. The caller binds {@link UiThread}, {@link Dialogs} and {@link DesktopHost}. */
public final class WindowModule extends AbstractModule {
    @Override
    protected void configure() {
        bind(DropTarget.class).to(DropViewModel.class);
        bind(TransferActivity.class).to(OutboxViewModel.class);
        bind(ConnectPrompts.class).to(ConnectSheets.class);
    }

    /** The pages of the side bar, in their order. */
    @Provides
    List<WindowPage> pages(
            Provider<FilesPage> files,
            Provider<OutboxView> outbox,
            Provider<OutboxIndicators> indicators,
            Provider<HistoryView> history,
            Provider<SupportView> support) {
        return List.of(
                new WindowPage(WindowPage.FILES, Feather.FOLDER, files),
                new WindowPage(
                        WindowPage.OUTBOX,
                        Feather.SEND,
                        outbox,
                        () -> indicators.get().badge()),
                new WindowPage(WindowPage.HISTORY, Feather.CLOCK, history),
                new WindowPage(WindowPage.SUPPORT, Feather.LIFE_BUOY, support));
    }

    /** The built-in panels. Each is created on the JavaFX thread, when the view that holds it is. */
    @Provides
    List<Panel> panels(
            Provider<OutboxIndicators> outbox,
            Provider<ThemeSwitch> theme,
            Provider<GatheringView> gathering,
            Provider<DropView> drop,
            Provider<MessageView> message,
            Provider<DetailsView> details,
            Provider<MetadataView> labels) {
        return List.of(
                new OwnPanel(Place.TOP_BAR, () -> outbox.get().summary()),
                new OwnPanel(Place.TOP_BAR, () -> theme.get().root()),
                new OwnPanel(Place.RIGHT_SIDE, () -> gathering.get().create()),
                new OwnPanel(Place.ABOVE_CHANGES, () -> drop.get().root()),
                new OwnPanel(Place.ABOVE_COMMIT, () -> message.get().root()),
                new OwnPanel(Place.BELOW_FILES, () -> details.get().create()),
                new OwnPanel(Place.WITH_SELECTION, () -> labels.get().root()),
                new OwnPanel(Place.WITHOUT_SELECTION, () -> labels.get().importButton()));
    }

    @Provides
    List<WindowListener> listeners(
            WelcomeSheet welcome, WindowAppearance appearance, CurrentRemote remote, MessageViewModel message) {
        return List.of(welcome, appearance, remote, message);
    }

    /** The buttons at the foot of the side bar. */
    @Provides
    List<UiAction> tools(Provider<SettingsSheet> settings) {
        return List.of(new UiAction(
                        "settings.open", Feather.SETTINGS, () -> settings.get().show())
                .keys("Shortcut+Comma"));
    }

    private record OwnPanel(Place place, Supplier<Node> node) implements Panel {
        @Override
        public Node create(PanelContext context) {
            return node.get();
        }
    }
}
