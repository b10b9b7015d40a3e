// Stand-ins for what rp2040js lacks: the boot ROM's flash routines, and a flash chip with a unique id.
// They hold the firmware to the order that the real parts need.

const ROM_HEADER = 0x10;
const ROM_LOOKUP = 0x100;
const ROM_ROUTINES = 0x200;
const ROM_END = 0x4000;
const [SSI_ENABLE, SSI_DATA] = [0x08, 0x60];
const CHIP_SELECT_CONTROL = 0x0c;
const FORCED_LOW = 2 << 8;
const READ_UNIQUE_ID = 0x4b;
const DUMMY_BYTES = 4;

/**
 * @param {import('rp2040js').RP2040} chip
 * @param {Uint8Array} uniqueId
 */
export function addFlashChip(chip, uniqueId) {
  const contents = chip.flash.slice();
  let state = 'executing';
  let selected = false;
  /** @type {number[] | null} */
  let answer = null;
  let received = 0;

  /** @type {(from: string, to: string) => void} */
  const move = (from, to) => {
    if (state !== from) throw new Error(`the flash is ${state}, and cannot become ${to}`);
    state = to;
    // Outside execute-in-place mode, code that runs from the flash meets undefined instructions.
    if (to === 'executing') chip.flash.set(contents);
    else chip.flash.fill(0xde);
  };
  /** @type {[string, () => void][]} */
  const routines = [
    ['IF', () => move('executing', 'connected')],
    ['EX', () => move('connected', 'taking commands')],
    ['FC', () => move('taking commands', 'flushed')],
  ];

  // The magic number and version, then the addresses of the tables and of their lookup routine.
  chip.bootrom.set([0x0301754d, 0, ROM_LOOKUP | 1], ROM_HEADER / 4);
  const { core } = chip;
  const execute = core.executeInstruction.bind(core);
  core.executeInstruction = () => {
    if (core.PC >= ROM_END) return execute();
    if (core.PC === ROM_LOOKUP) {
      const code = String.fromCharCode(core.registers[1] & 0xff, core.registers[1] >> 8);
      core.registers[0] = ROM_ROUTINES + 2 * routines.findIndex(([name]) => name === code) + 1;
    } else {
      routines[(core.PC - ROM_ROUTINES) / 2][1]();
    }
    core.PC = core.LR & ~1;
    return 1;
  };

  chip.peripherals[0x40018].writeUint32 = (offset, value) => {
    if (offset === CHIP_SELECT_CONTROL) [selected, answer] = [value === FORCED_LOW, null];
  };

  const ssi = chip.peripherals[0x18000];
  const [read, write] = [ssi.readUint32.bind(ssi), ssi.writeUint32.bind(ssi)];
  ssi.readUint32 = (offset) => (selected && offset === SSI_DATA ? received : read(offset));
  ssi.writeUint32 = (offset, value) => {
    if (selected && offset === SSI_DATA) {
      received = answer?.shift() ?? 0xff;
      const isAsked = state === 'taking commands' && value === READ_UNIQUE_ID;
      answer ??= isAsked ? [...Array(DUMMY_BYTES).fill(0xff), ...uniqueId] : [];
      return;
    }
    // The second-stage boot loader enables the interface as it sets it up.
    if (offset === SSI_ENABLE && value === 1 && state !== 'executing') move('flushed', 'executing');
    write(offset, value);
  };
}
