package dev.satchel.desktop.window.ui;

/** The style classes of {@code window.css} that several features use. */
public final class StyleClasses {
    public static final String TITLE = "view-title";
    public static final String HEADING = "heading";
    public static final String CAPTION = "caption";
    public static final String MUTED = "muted";
    public static final String MONO = "mono";
    /** Text or an icon in the colour of the nearest {@link ColorTone}. */
    public static final String TONED = "toned";
    /** A word on a tinted pill. */
    public static final String CHIP = "chip";
    /** A sentence on a tinted strip. */
    public static final String BANNER = "banner";
    /** The strip at the top of a view. */
    public static final String BAR = "view-bar";

    public static final String CARD = "panel-card";
    /** A list or table with no frame of its own. */
    public static final String PLAIN = "plain";

    /** A button in the colour of ordinary text. */
    public static final String QUIET = "quiet";

    /** A button with little room around it. */
    public static final String TIGHT = "tight";

    /** A banner from edge to edge. */
    public static final String FLUSH = "flush";

    public static final String CENTRED = "centred";

    private StyleClasses() {}
}
