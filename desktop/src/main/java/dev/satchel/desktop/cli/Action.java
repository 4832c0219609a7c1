package dev.satchel.desktop.cli;

/** A command whose options picocli has filled in. */
interface Action {
    /** Throws {@link SatchelException} for a failure that the user can be told about. */
    Exit run(Context context);
}
