package dev.satchel.desktop.cli.output;

import dev.satchel.client.GatheredChange;
import dev.satchel.client.LocalContent;
import dev.satchel.desktop.text.AmountText;
import dev.satchel.protocol.Change;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A gathered change, as a line and as JSON. */
public final class ChangeText {
    private ChangeText() {}

    public static String line(GatheredChange gathered) {
        Change<LocalContent> change = gathered.change();
        StringBuilder line = new StringBuilder("%-7s  ".formatted(verb(change.kind())));
        if (change instanceof Change.Move<LocalContent> move) {
            line.append(move.from()).append(" -> ");
        }
        line.append(change.path());
        if (change instanceof Change.Write<LocalContent> write) {
            line.append("  ")
                    .append(AmountText.bytes(gathered.bytes()))
                    .append(" from ")
                    .append(String.join(" and ", sources(write)));
        } else if (change instanceof Change.Restore<LocalContent> restore) {
            line.append("  from revision ").append(restore.revision());
        }
        return line + TextLines.metadata(change.metadata());
    }

    public static Map<String, Object> json(GatheredChange gathered) {
        Change<LocalContent> change = gathered.change();
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("kind", change.kind());
        json.put("path", change.path());
        if (change instanceof Change.Move<LocalContent> move) {
            json.put("from", move.from());
        } else if (change instanceof Change.Write<LocalContent> write) {
            json.put("size", gathered.bytes());
            json.put("sources", sources(write));
        } else if (change instanceof Change.Restore<LocalContent> restore) {
            json.put("revision", restore.revision());
        }
        json.put("meta", change.metadata().values());
        json.put("component", gathered.component());
        return json;
    }

    public static String verb(Change.Kind kind) {
        return switch (kind) {
            case MAKE_FOLDER -> "mkdir";
            case SET_METADATA -> "label";
            case PUT, APPEND, RESTORE, MOVE, DELETE -> TextLines.word(kind);
        };
    }

    private static List<String> sources(Change.Write<LocalContent> write) {
        return write.content().files().stream()
                .map(file -> file.path().toString())
                .toList();
    }
}
