format: 1
module: "yjd12864c-1"
shifters: { round-trip: 0ns, skew: 0ns }
tolerance: 20 ns
interface: 8bit
supply: 5 V
