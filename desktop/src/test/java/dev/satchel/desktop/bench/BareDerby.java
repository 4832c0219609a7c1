package dev.satchel.desktop.bench;

import static java.util.stream.Collectors.joining;

import java.io.File;
import java.net.URI;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.stream.Stream;

/** A Java program that only boots Derby: the least that a command with a journal could take. */
public final class BareDerby {
    private BareDerby() {}

    /** Takes a folder, and any second argument to create the database in it. */
    public static void main(String[] arguments) throws SQLException {
        DriverManager.getConnection("jdbc:derby:" + arguments[0] + (arguments.length > 1 ? ";create=true" : ""))
                .close();
    }

    static Invocation in(Path folder) {
        String own = Path.of(URI.create(BareDerby.class
                        .getProtectionDomain()
                        .getCodeSource()
                        .getLocation()
                        .toString()))
                .toString();
        String classPath = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry -> entry.contains("/derby/"))
                .collect(joining(File.pathSeparator, own + File.pathSeparator, ""));
        return Invocation.of(
                Path.of(System.getProperty("java.home"), "bin", "java"),
                "-cp",
                classPath,
                "-Dderby.stream.error.file=" + folder + ".log",
                BareDerby.class.getName(),
                folder);
    }
}
