package dev.satchel.desktop.window.drop;

import dev.satchel.client.Decision;
import dev.satchel.client.Displacement;
import dev.satchel.client.SourceFile;
import dev.satchel.desktop.text.PlainText;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.ValueFormats;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;

/** Asks what to do with new files that would take the places of gathered ones. Nothing is added without an answer. */
record DisplacementQuestion(List<Displacement> displacements, Consumer<Decision> answer) {
    String title() {
        return Texts.get("displace.title", displacements.size());
    }

    /** Empty unless replacing would drop a file that is no longer where it came from. */
    String warning() {
        long lost = displacements.stream().filter(Displacement::lost).count();
        return lost == 0 ? "" : Texts.get("displace.lost", lost);
    }

    static String describe(String key, SourceFile file) {
        return Texts.get(
                key,
                ValueFormats.size(file.size()),
                ValueFormats.time(Instant.ofEpochMilli(file.modifiedMillis())),
                PlainText.of(file.path().toString()));
    }
}
