package dev.satchel.desktop.window.settings;

import static java.util.Objects.requireNonNull;

import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.storage.settings.Setting;
import dev.satchel.storage.settings.SettingsFile;
import java.util.function.UnaryOperator;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;

/** A setting as a form holds it: shown in the window's own terms, and written only if the user changed it. */
final class SettingField {
    private final String key;
    private final Setting<?> setting;
    private final UnaryOperator<String> toShown;
    private final UnaryOperator<String> toStored;
    private final StringProperty text = new SimpleStringProperty("");
    private String loaded = "";

    /** What is wrong with a field, in words for the user. Its text may quote the parser's as <code>{0}</code>. */
    static final class Mistake extends RuntimeException {
        Mistake(String key, Throwable cause) {
            super(Texts.get(key + ".wrong", String.valueOf(cause.getMessage())), cause);
        }
    }

    /** {@code key} names its texts. {@code toStored} may throw {@link IllegalArgumentException}. */
    SettingField(String key, Setting<?> setting, UnaryOperator<String> toShown, UnaryOperator<String> toStored) {
        this.key = key;
        this.setting = setting;
        this.toShown = toShown;
        this.toStored = toStored;
    }

    SettingField(String key, Setting<?> setting) {
        this(key, setting, text -> text, text -> text);
    }

    String key() {
        return key;
    }

    Setting<?> setting() {
        return setting;
    }

    StringProperty text() {
        return text;
    }

    void load(SettingsFile settings) {
        loaded = toShown.apply(settings.text(setting));
        text.set(loaded);
    }

    void restoreUsual() {
        text.set(toShown.apply(setting.fallback()));
    }

    boolean isChanged() {
        return !text.get().equals(loaded);
    }

    /** The value for the file. */
    String checked() {
        try {
            String value = toStored.apply(text.get().strip());
            requireNonNull(setting.parser().apply(value));
            return value;
        } catch (IllegalArgumentException e) {
            throw new Mistake(key, e);
        }
    }
}
