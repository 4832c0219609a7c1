package dev.satchel.client.gather.ignore;

import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.Lists;
import dev.satchel.client.gather.scan.IgnoreRules;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * The rules in one folder of an add. The user's own patterns come first, then the nearest {@code .satchelignore}, and the
 * defaults last.
 *
 * @param path the names from the added folder, which is the first, to this one
 * @param rules strongest first
 */
record FolderRules(List<String> path, List<IgnorePattern> excludes, List<Placed> rules)
        implements IgnoreRules.InFolder {
    /** A rule, and how many names of a path lie above its folder. */
    record Placed(IgnorePattern rule, int depth) {}

    /** The rules just above the files and folders that the user has named. */
    static FolderRules outside(List<IgnorePattern> excludes, List<IgnorePattern> defaults) {
        return new FolderRules(
                List.of(), Lists.reverse(excludes), placed(defaults, 1).toList());
    }

    @Override
    public boolean ignores(Path entry, boolean isFolder) {
        List<String> whole = pathTo(entry);
        for (IgnorePattern rule : excludes) {
            // People write both raw/old and photos/raw/old when they add photos.
            if (rule.matches(from(1, whole), isFolder) || (!rule.rooted() && rule.matches(whole, isFolder))) {
                return !rule.keeps();
            }
        }
        for (Placed placed : rules) {
            if (placed.rule.matches(from(placed.depth, whole), isFolder)) {
                return !placed.rule.keeps();
            }
        }
        return false;
    }

    @Override
    public FolderRules enter(Path folder) {
        List<String> inner = pathTo(folder);
        List<IgnorePattern> own = IgnoreFile.in(folder);
        return new FolderRules(
                inner,
                excludes,
                own.isEmpty()
                        ? rules
                        : Stream.concat(placed(own, inner.size()), rules.stream())
                                .toList());
    }

    private List<String> pathTo(Path entry) {
        List<String> names = new ArrayList<>(path);
        names.add(Normalizer.normalize(
                requireNonNullElse(entry.getFileName(), entry).toString(), Normalizer.Form.NFC));
        return names;
    }

    private static Stream<Placed> placed(List<IgnorePattern> rules, int depth) {
        return Lists.reverse(rules).stream().map(rule -> new Placed(rule, depth));
    }

    private static List<String> from(int depth, List<String> names) {
        return names.subList(depth, names.size());
    }
}
