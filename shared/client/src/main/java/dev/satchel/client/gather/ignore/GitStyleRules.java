package dev.satchel.client.gather.ignore;

import com.google.common.base.Splitter;
import dev.satchel.client.gather.scan.IgnoreRules;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.storage.settings.Setting;
import dev.satchel.storage.settings.Settings;
import jakarta.inject.Inject;
import java.util.List;

/** Ignore rules in gitignore syntax. */
public final class GitStyleRules implements IgnoreRules {
    /** What systems and office programs leave in folders, separated by commas. */
    public static final Setting<List<String>> DEFAULTS = new Setting<>(
            "ignore.defaults",
            ".DS_Store, ._*, .Spotlight-V100/, .Trashes/, .fseventsd/, [Tt]humbs.db, [Dd]esktop.ini, $RECYCLE.BIN/,"
                    + " System Volume Information/, lost+found/, ~$*, .~lock.*#",
            GitStyleRules::patterns);

    private final Settings settings;

    @Inject
    GitStyleRules(Settings settings) {
        this.settings = settings;
    }

    @Override
    public InFolder forNamed(List<String> excludes) {
        return FolderRules.outside(
                excludes.stream().map(GitStyleRules::exclude).toList(),
                settings.get(DEFAULTS).stream().map(IgnorePattern::parse).toList());
    }

    private static IgnorePattern exclude(String pattern) {
        try {
            return IgnorePattern.parse(pattern);
        } catch (IllegalArgumentException e) {
            throw ProblemCode.INVALID_REQUEST.exception("In the pattern '%.80s', %s", pattern, e.getMessage());
        }
    }

    private static List<String> patterns(String value) {
        List<String> patterns =
                Splitter.on(',').trimResults().omitEmptyStrings().splitToList(value);
        try {
            patterns.forEach(IgnorePattern::parse);
            return patterns;
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    "patterns in gitignore syntax, separated by commas, such as *.tmp, cache/", e);
        }
    }
}
