package dev.satchel.desktop.window.outbox;

import dev.satchel.client.config.ClientSettings;
import dev.satchel.desktop.window.ui.BackgroundTasks;
import dev.satchel.desktop.window.ui.Dialogs;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.ValueFormats;
import dev.satchel.protocol.Problem;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.storage.settings.SettingsFile;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javafx.beans.property.LongProperty;
import javafx.beans.property.SimpleLongProperty;
import javafx.beans.value.ObservableValue;

/** The bandwidth limit of all transfers together, in bytes a second; 0 is none. */
@Singleton
final class LimitViewModel {
    static final List<Long> USUAL = List.of(0L, 100_000L, 500_000L, 1_000_000L, 5_000_000L, 20_000_000L);

    private static final Pattern KILOBYTES = Pattern.compile("\\s*(\\d{1,9})\\s*");

    private final SettingsFile settings;
    private final Dialogs dialogs;
    private final BackgroundTasks background;
    private final LongProperty limit = new SimpleLongProperty();

    @Inject
    LimitViewModel(SettingsFile settings, Dialogs dialogs, BackgroundTasks background) {
        this.settings = settings;
        this.dialogs = dialogs;
        this.background = background;
        refresh();
    }

    ObservableValue<String> text() {
        return limit.map(now -> now.longValue() == 0 ? wordsFor(0) : Texts.get("limit.at", wordsFor(now.longValue())));
    }

    static String wordsFor(long bytesPerSecond) {
        return bytesPerSecond == 0 ? Texts.get("limit.none") : ValueFormats.speed(bytesPerSecond);
    }

    /** The limit can be changed in Settings too. */
    void refresh() {
        limit.set(settings.get(ClientSettings.BANDWIDTH));
    }

    void choose(long bytesPerSecond) {
        background.run(
                () -> settings.set(ClientSettings.BANDWIDTH, Long.toString(bytesPerSecond)),
                () -> limit.set(bytesPerSecond));
    }

    void askForOther() {
        dialogs.ask(
                Texts.get("limit.menu"),
                Texts.get("limit.label"),
                Long.toString(limit.get() / 1000),
                Texts.get("limit.verb"),
                typed -> {
                    Matcher number = KILOBYTES.matcher(typed);
                    if (number.matches()) {
                        choose(Long.parseLong(number.group(1)) * 1000);
                    } else {
                        dialogs.problem(new Problem(ProblemCode.INVALID_SETTING, Texts.get("limit.wrong")));
                    }
                });
    }
}
