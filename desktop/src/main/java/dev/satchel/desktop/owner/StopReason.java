package dev.satchel.desktop.owner;

/** Why a command must end early. */
public enum StopReason {
    /** Its user pressed Ctrl-C, or its process has gone. */
    CANCELLED,
    /** The owner is ending. The command says nothing, and is run again by the next owner. */
    HANDED_OVER
}
