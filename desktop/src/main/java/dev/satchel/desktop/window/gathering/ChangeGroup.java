package dev.satchel.desktop.window.gathering;

import dev.satchel.desktop.window.ui.Tone;
import dev.satchel.protocol.Change;

/** The kinds of change, as the panel heads them. */
enum ChangeGroup {
    ADDED,
    REPLACED,
    MOVED,
    LABELLED,
    DELETED;

    static ChangeGroup of(Change<?> change) {
        return switch (change.kind()) {
            case PUT, APPEND, RESTORE -> change.expected() == null ? ADDED : REPLACED;
            case MAKE_FOLDER -> ADDED;
            case MOVE -> MOVED;
            case SET_METADATA -> LABELLED;
            case DELETE -> DELETED;
        };
    }

    Tone tone() {
        return switch (this) {
            case ADDED -> Tone.GOOD;
            case REPLACED -> Tone.WAITING;
            case MOVED, LABELLED -> Tone.BUSY;
            case DELETED -> Tone.BAD;
        };
    }
}
