# Version 0.1.0 made the recording in `tape` on a simulated bridge, with `run --filter pulse`. Never record it again.
format: 1
module: wg240128a
shifters: { round-trip: 0ns, skew: 0ns }
tolerance: 20 ns
interface: 8bit
supply: 5 V
