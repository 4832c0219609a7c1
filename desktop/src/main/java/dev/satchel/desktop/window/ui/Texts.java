package dev.satchel.desktop.window.ui;

import java.text.MessageFormat;
import java.util.Locale;
import java.util.ResourceBundle;

/** The window's words. Each is a {@link MessageFormat} pattern in {@code texts.properties}. */
public final class Texts {
    private static final ResourceBundle BUNDLE = ResourceBundle.getBundle("dev.satchel.desktop.window.texts");

    private Texts() {}

    public static String get(String key, Object... arguments) {
        String pattern = BUNDLE.getString(key);
        return arguments.length == 0 ? pattern : MessageFormat.format(pattern, arguments);
    }

    /** The text under {@code prefix} for a constant: {@code ROLLED_BACK} is {@code prefix.rolled-back}. */
    public static String of(String prefix, Enum<?> constant, Object... arguments) {
        return get(prefix + "." + constant.name().toLowerCase(Locale.ROOT).replace('_', '-'), arguments);
    }
}
