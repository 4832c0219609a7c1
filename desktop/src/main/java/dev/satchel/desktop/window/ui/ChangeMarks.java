package dev.satchel.desktop.window.ui;

import dev.satchel.client.Item;
import javafx.scene.control.Label;

/** Each kind of change has one word and one colour throughout the window. */
public final class ChangeMarks {
    private ChangeMarks() {}

    public static Label chip(Item.Mark mark) {
        ColorTone tone = switch (mark) {
            case ADDED -> ColorTone.GOOD;
            case REPLACED -> ColorTone.WAITING;
            case DELETED -> ColorTone.BAD;
            case MOVED, LABELLED, NONE -> ColorTone.BUSY;
        };
        return tone.on(Ui.rigid(Ui.label(Texts.of("mark", mark), StyleClasses.CHIP)));
    }

    /** How far an item's change has come, in words. */
    public static String state(Item item) {
        return item.mark() == Item.Mark.NONE
                ? Texts.get("details.stored")
                : Texts.get(item.queued() ? "details.queued" : "details.gathered", Texts.of("mark", item.mark()));
    }
}
