package dev.satchel.protocol.upkeep;

/** Hears the progress of a long operation, on the thread that runs it. Throwing stops the operation safely. */
public interface UpkeepListener {
    UpkeepListener NONE = new UpkeepListener() {
        @Override
        public void progress(String counted, long count) {}

        @Override
        public void fault(String sentence) {}
    };

    /** Is called often, with words such as "packs read". */
    void progress(String counted, long count);

    /** Something is damaged or missing. The work goes on. */
    void fault(String sentence);
}
