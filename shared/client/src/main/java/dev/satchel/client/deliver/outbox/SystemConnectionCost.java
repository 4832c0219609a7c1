package dev.satchel.client.deliver.outbox;

import static java.util.Objects.requireNonNullElse;

import com.google.common.base.Splitter;
import jakarta.inject.Inject;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Asks NetworkManager on Linux, and PowerShell on Windows. macOS has no program that tells. */
final class SystemConnectionCost implements ConnectionCost {
    private static final Duration TIME_LIMIT = Duration.ofSeconds(10);
    private static final String NETWORK_MANAGER = "org.freedesktop.NetworkManager";
    private static final List<String> BUSCTL = List.of(
            "busctl",
            "--system",
            "--auto-start=no",
            "call",
            NETWORK_MANAGER,
            "/org/freedesktop/NetworkManager",
            "org.freedesktop.DBus.Properties",
            "Get",
            "ss",
            NETWORK_MANAGER,
            "Metered");
    private static final List<String> NMCLI =
            List.of("nmcli", "--terse", "--fields", "GENERAL.METERED,IP4.GATEWAY,IP6.GATEWAY", "device", "show");

    /** It has no double quotes, which would not survive Windows' command line. */
    private static final String COST_SCRIPT =
            "$p = [Windows.Networking.Connectivity.NetworkInformation,Windows,ContentType=WindowsRuntime]"
                    + "::GetInternetConnectionProfile();"
                    + " if ($p) { $c = $p.GetConnectionCost();"
                    + " '{0} {1} {2}' -f $c.NetworkCostType, $c.Roaming, $c.OverDataLimit }";

    private static final Pattern GATEWAY = Pattern.compile("(?m)^IP[46]\\.GATEWAY:[\\p{XDigit}:\\\\]");

    private final String system;
    private final Function<List<String>, Optional<String>> run;

    @Inject
    SystemConnectionCost() {
        this(System.getProperty("os.name"), command -> ProgramOutput.of(command, TIME_LIMIT));
    }

    /** @param run gives a command's output, or nothing if it failed */
    SystemConnectionCost(String system, Function<List<String>, Optional<String>> run) {
        this.system = system;
        this.run = run;
    }

    @Override
    public boolean isMetered() {
        if (system.startsWith("Linux")) {
            return run.apply(BUSCTL)
                    .map(SystemConnectionCost::busctlSaysMetered)
                    .or(() -> run.apply(NMCLI).map(SystemConnectionCost::nmcliSaysMetered))
                    .orElse(false);
        }
        return system.startsWith("Windows")
                && run.apply(powerShell())
                        .map(SystemConnectionCost::windowsSaysMetered)
                        .orElse(false);
    }

    /** NetworkManager's values are 0 for unknown, 1 for yes, 2 for no, 3 for a guessed yes and 4 for a guessed no. */
    private static boolean busctlSaysMetered(String output) {
        return output.strip().matches("v u [13]");
    }

    /**
     * nmcli tells of each device, and not which one is in use. So every device with a gateway must be metered: a modem
     * that stands by beside a cable does not count.
     */
    private static boolean nmcliSaysMetered(String output) {
        List<String> routes = Splitter.on("GENERAL.METERED:")
                .splitToStream(output)
                .filter(device -> GATEWAY.matcher(device).find())
                .toList();
        return !routes.isEmpty() && routes.stream().allMatch(device -> device.startsWith("yes"));
    }

    /** The output is the kind of cost, whether it is roaming, and whether it is over its data limit. */
    private static boolean windowsSaysMetered(String output) {
        return output.strip().matches("(Fixed|Variable) \\w+ \\w+|\\w+ True \\w+|\\w+ \\w+ True");
    }

    /** By its full path, as Windows would look for a bare name in the working folder first. */
    private static List<String> powerShell() {
        String windows = requireNonNullElse(System.getenv("SystemRoot"), "C:\\Windows");
        return List.of(
                windows + "\\System32\\WindowsPowerShell\\v1.0\\powershell.exe",
                "-NoProfile",
                "-NonInteractive",
                "-Command",
                COST_SCRIPT);
    }
}
