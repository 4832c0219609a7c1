package dev.satchel.storage.settings;

import dev.satchel.protocol.ProblemCode;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Settings kept in a file of {@code key = value} lines, which people edit too. Every line is checked when the file is
 * read, so {@link #get} cannot fail. A file that is not there counts as empty.
 */
public final class SettingsFile implements Settings {
    /** The file's name in a client's home and in a server's data folder. */
    public static final String NAME = "settings.conf";

    private final Path file;
    private final KnownSettings known;
    private final Map<String, String> preset;
    private volatile Map<String, String> values;

    private SettingsFile(Path file, @Nullable Path presetFile, KnownSettings known) {
        this.file = file;
        this.known = known;
        this.preset =
                presetFile == null ? Map.of() : SettingsText.read(presetFile).values(known);
        this.values = SettingsText.read(file).values(known);
    }

    /**
     * Reads {@code file}.
     *
     * @param known every setting and {@linkplain Setting#named family} that the file may hold
     * @throws SatchelException naming the line, if a key is unknown or a value is wrong
     */
    public static SettingsFile open(Path file, Collection<? extends Setting<?>> known) {
        return open(file, null, known);
    }

    /** With a second file, read once and never written, whose values hold where {@code file} has none. */
    public static SettingsFile open(Path file, @Nullable Path preset, Collection<? extends Setting<?>> known) {
        return new SettingsFile(file, preset, new KnownSettings(List.copyOf(known)));
    }

    public boolean isPreset(Setting<?> setting) {
        return preset.containsKey(setting.key());
    }

    public Path path() {
        return file;
    }

    @Override
    public <T> T get(Setting<T> setting) {
        return setting.parser().apply(text(setting));
    }

    @Override
    public <T> T enforced(Setting<T> setting) {
        return setting.parser().apply(preset.getOrDefault(setting.key(), text(setting)));
    }

    /** The value as it is typed. */
    public String text(Setting<?> setting) {
        return values.getOrDefault(setting.key(), preset.getOrDefault(setting.key(), setting.fallback()));
    }

    /** The names for which a member of {@code family} is set, sorted. */
    public List<String> names(Setting<?> family) {
        return Stream.concat(values.keySet().stream(), preset.keySet().stream())
                .distinct()
                .flatMap(key -> family.nameIn(key).stream())
                .sorted()
                .toList();
    }

    /** Reads the file again, as a person may have edited it. If it is wrong now, the values stay as they were. */
    public synchronized void reload() {
        values = SettingsText.read(file).values(known);
    }

    /** Sets a value, given as it would be typed. The rest of the file, comments included, stays as it is. */
    public synchronized void set(Setting<?> setting, String value) {
        try {
            known.check(setting.key(), value);
            save(SettingsText.read(file).with(setting.key(), value));
        } catch (IllegalArgumentException e) {
            throw ProblemCode.INVALID_SETTING.exception("%s", e.getMessage());
        }
    }

    /** Takes a setting out of the file, so that it has its fallback. */
    public synchronized void remove(Setting<?> setting) {
        SettingsText text = SettingsText.read(file);
        SettingsText rest = text.without(setting.key());
        if (!rest.equals(text)) {
            save(rest);
        }
    }

    private void save(SettingsText text) {
        Map<String, String> saved = text.values(known);
        text.write();
        values = saved;
    }
}
