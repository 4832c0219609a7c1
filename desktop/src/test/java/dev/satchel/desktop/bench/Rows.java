package dev.satchel.desktop.bench;

import static dev.satchel.desktop.bench.Target.atLeast;
import static dev.satchel.desktop.bench.Target.atMost;
import static dev.satchel.desktop.bench.Target.between;

import java.util.List;
import java.util.stream.Stream;

/** Every row, with what it is to reach. */
final class Rows {
    private static final String SATCHEL = "satchel";
    private static final String RSYNC = "rsync";
    private static final String RCLONE = "rclone";
    private static final String TO_S3 = "satchel to S3";
    private static final Target FILLS_THE_LINK = atLeast(Transfers.SHARE, 92);

    private static final List<Row> ON_LOOPBACK = List.of(
            Row.of("big-up", "a 2 GiB file up", Transfers::bigUp, atMost(SATCHEL, 1.25, RSYNC)),
            Row.of(
                    "big-down",
                    "a 2 GiB file down",
                    lab -> Transfers.down(lab, Transfers.large(lab, 2), Network.LOOPBACK, SATCHEL, RSYNC),
                    atMost(SATCHEL, 1, RSYNC)),
            Row.of(
                    "small-up",
                    "10,000 files of 1 to 16 KiB up",
                    lab -> Transfers.up(
                            lab, Transfers.small(lab, 10_000), Network.LOOPBACK, SATCHEL, RSYNC, RCLONE, "svn"),
                    atMost(SATCHEL, 1, RSYNC)),
            Row.of(
                    "small-down",
                    "10,000 such files down",
                    lab -> Transfers.down(lab, Transfers.small(lab, 10_000), Network.LOOPBACK, SATCHEL, RSYNC),
                    atMost(SATCHEL, 1, RSYNC)),
            Row.of(
                            "many-up",
                            "100,000 such files up",
                            Transfers::manyUp,
                            atMost(SATCHEL, 0.6, RSYNC),
                            atMost(SATCHEL, 11, Transfers.A_TENTH))
                    .inSmallHeap(),
            Row.of(
                    "far-small",
                    "10,000 such files up, at 100 Mbit/s and 50 ms",
                    Transfers::farSmall,
                    atMost(SATCHEL, 1.25, RSYNC)),
            Row.of("far-up", "a 1 GiB file up on that link", Transfers::farUp, FILLS_THE_LINK),
            Row.of("far-down", "a 1 GiB file down on that link", Transfers::farDown, FILLS_THE_LINK),
            Row.of("far-text", "1 GiB of CSV up on that link", Transfers::farText, atMost(SATCHEL, 1, Transfers.FLOOR)),
            Row.of(
                    "delta",
                    "1 KiB inserted in a 1 GiB file already sent, and a copy of it: bytes on the wire",
                    Savings::delta,
                    atMost("satchel up", 3),
                    atMost("satchel down", 3),
                    atMost("satchel copy", 1)),
            Row.of(
                    "unchanged",
                    "an unchanged folder of 100,000 files again",
                    Savings::unchanged,
                    atMost("again", 0.25, "first"),
                    atMost("wire", 0.05, "content"),
                    atMost("read", 0.25, "content")),
            Row.of(
                    "limit",
                    "100 MB each way, limited to 5 MB/s: the rate against the limit",
                    Savings::limit,
                    between("up", 95, 105),
                    between("down", 95, 105)),
            Row.of(
                    "status",
                    "`status`",
                    Latencies::status,
                    atMost("alone", 1.5, "bare Derby"),
                    atMost("with the window", 0.6, "bare Derby")),
            Row.of(
                    "million",
                    "listing and committing in one folder, among 1,000,000 files and among 10,000",
                    Latencies::million,
                    atMost("ls large", 2, "ls small"),
                    atMost("send large", 2, "send small")),
            Row.of(
                    "window",
                    "100,000 files in the window: the JavaFX thread's longest hold",
                    WindowTrials::manyFiles,
                    atMost("drop", 100),
                    atMost("browse", 100),
                    atMost("commit", 100)),
            Row.of("start", "the window's start, until it lists a folder", WindowTrials::start, atMost("start", 3)),
            Row.of(
                            "s3-big",
                            "a 2 GiB file to S3Proxy",
                            lab -> Transfers.up(lab, Transfers.large(lab, 2), Network.LOOPBACK, TO_S3, RCLONE),
                            atMost(TO_S3, 1.25, RCLONE))
                    .inSmallHeap(),
            Row.of(
                            "s3-small",
                            "10,000 small files to S3Proxy",
                            lab -> Transfers.up(lab, Transfers.small(lab, 10_000), Network.LOOPBACK, TO_S3, RCLONE),
                            atMost(TO_S3, 3, RCLONE))
                    .inSmallHeap());

    static final List<Row> ALL =
            Stream.concat(ON_LOOPBACK.stream(), LinkRows.ALL.stream()).toList();

    private Rows() {}
}
