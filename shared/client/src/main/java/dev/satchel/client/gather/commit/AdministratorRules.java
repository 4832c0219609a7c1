package dev.satchel.client.gather.commit;

import dev.satchel.client.CommitComponent;
import dev.satchel.client.Item;
import dev.satchel.client.PendingCommit;
import dev.satchel.client.platform.NameList;
import dev.satchel.protocol.Metadata;
import dev.satchel.scope.Vote;
import dev.satchel.storage.settings.Settings;
import jakarta.inject.Inject;
import java.util.List;
import java.util.function.Predicate;

/** Vetoes a commit that breaks one of the {@link CommitSettings}. */
record AdministratorRules(Settings settings) {
    @Inject
    AdministratorRules {}

    CommitComponent component() {
        return CommitComponent.of("administrator's rules", this::prepare);
    }

    private Vote prepare(PendingCommit commit) {
        if (settings.enforced(CommitSettings.REQUIRE_MESSAGE)
                && commit.message().isBlank()) {
            return Vote.veto(
                    "A commit needs a message (commit.require-message).",
                    "Type one above the Commit button, or give it with -m.");
        }
        CommitSettings.LabelRule rule = settings.enforced(CommitSettings.REQUIRE_LABELS);
        if (!rule.on()) {
            return Vote.ready();
        }
        List<Item> files = commit.files();
        for (String key : rule.keys()) {
            List<String> lacking = pathsOf(
                    files, labels -> labels.values().getOrDefault(key, "").isBlank());
            if (!lacking.isEmpty()) {
                return lacks("the label '" + key + "'", key, lacking);
            }
        }
        List<String> unlabelled = pathsOf(files, Metadata::isEmpty);
        return unlabelled.isEmpty() ? Vote.ready() : lacks("a label", "KEY", unlabelled);
    }

    private static List<String> pathsOf(List<Item> files, Predicate<Metadata> labels) {
        return files.stream()
                .filter(file -> labels.test(file.metadata()))
                .map(file -> file.path().toString())
                .toList();
    }

    private static Vote lacks(String what, String key, List<String> paths) {
        return Vote.veto(
                "Each file needs %s (commit.require-labels). It is missing on %s.".formatted(what, NameList.of(paths)),
                "Select the files, not their folder, and set it under Labels, or use 'satchel meta PATH %s=VALUE' or --meta %s=VALUE."
                        .formatted(key, key));
    }
}
