// Runs a flash image in rp2040js, with its USB serial port on standard input and output.
// The second argument is the flash chip's unique id, in hexadecimal.
// When the input ends it drops DTR, as closing a port does, and reports on standard error.

import { readFileSync } from 'node:fs';
import {
  ConsoleLogger, DataDirection, GPIOPinState, LogLevel, SetupRecipient, SetupRequest, SetupType,
  Simulator, USBCDC, createSetupPacket,
} from 'rp2040js';
import { addFlashChip } from './flash.js';

const VECTOR_TABLE = 0x10000100;
const DMA_CHAN_ABORT = 0x444;
const CONTROLS_OFF = 19;
const SET_CONTROL_LINE_STATE = 0x22;
const [DEVICE_DESCRIPTOR, STRING_DESCRIPTOR] = [1, 3];

const simulator = new Simulator();
const chip = simulator.rp2040;
const usb = chip.usbCtrl;
chip.logger = new ConsoleLogger(LogLevel.Error);
chip.flash.set(readFileSync(process.argv[2]));
addFlashChip(chip, Buffer.from(process.argv[3] ?? '', 'hex'));
chip.core.VTOR = VECTOR_TABLE;
chip.core.SP = chip.readUint32(VECTOR_TABLE);
chip.core.PC = chip.readUint32(VECTOR_TABLE + 4) & ~1;

// rp2040js aborts a DMA channel at once, but cannot read the register that says so.
const readDma = chip.dma.readUint32.bind(chip.dma);
/** @param {number} offset */
chip.dma.readUint32 = (offset) => (offset === DMA_CHAN_ABORT ? 0 : readDma(offset));

const cdc = new USBCDC(usb);
/** @param {Uint8Array} bytes */
cdc.onSerialData = (bytes) => process.stdout.write(bytes);

// USBCDC forgets an OUT endpoint that is armed before it has read the descriptors.
const earlyReads = new Map();
const read = usb.onEndpointRead;
/** @type {(endpoint: number, size: number) => unknown} */
usb.onEndpointRead = (endpoint, size) => earlyReads.set(endpoint, size);

/** @type {(microseconds: number) => Promise<void>} */
const pause = (microseconds) =>
  new Promise((resolve) => simulator.clock.createAlarm(resolve).schedule(microseconds * 1000));

/**
 * One control transfer, whose data fits a packet.
 * @param {Parameters<typeof createSetupPacket>[0]} setup
 */
async function control(setup) {
  const write = usb.onEndpointWrite;
  const answer = await new Promise((resolve) => {
    usb.onEndpointWrite = (endpoint, bytes) => (endpoint === 0 ? resolve(bytes) : write?.(endpoint, bytes));
    usb.sendSetupPacket(createSetupPacket(setup));
  });
  usb.onEndpointWrite = write;
  await pause(1000);
  return Buffer.from(answer);
}

/** @type {(type: number, index: number, language: number) => Promise<Buffer>} */
const descriptor = (type, index, language) =>
  control({
    dataDirection: DataDirection.DeviceToHost,
    type: SetupType.Standard,
    recipient: SetupRecipient.Device,
    bRequest: SetupRequest.GetDescriptor,
    wValue: (type << 8) | index,
    wIndex: language,
    wLength: 63,
  });

// USBCDC addresses this request to the device; real hosts address it to the interface.
cdc['cdcSetControlLineState'] = () => (cdc['initialized'] = true);
/** @param {boolean} on */
const setDtr = (on) =>
  control({
    dataDirection: DataDirection.HostToDevice,
    type: SetupType.Class,
    recipient: SetupRecipient.Interface,
    bRequest: SET_CONTROL_LINE_STATE,
    wValue: Number(on),
    wIndex: 0,
    wLength: 0,
  });

const isReleased = () => chip.gpio[CONTROLS_OFF].value === GPIOPinState.High;

setTimeout(() => process.exit(2), 120_000);
await new Promise((resolve) => {
  cdc.onDeviceConnected = () => resolve(null);
  simulator.execute();
});
await pause(1000);
const device = await descriptor(DEVICE_DESCRIPTOR, 0, 0);
const product = await descriptor(STRING_DESCRIPTOR, device[15], 0x0409);
const serial = await descriptor(STRING_DESCRIPTOR, device[16], 0x0409);
await setDtr(true);
/** @type {Record<string, unknown>} */
const report = {
  vendor: device.readUInt16LE(8),
  product: device.readUInt16LE(10),
  name: product.subarray(2).toString('utf16le'),
  serial: process.argv[3] && serial.subarray(2).toString('utf16le'),
  releasedAtStart: isReleased(),
};

usb.onEndpointRead = read;
read?.(cdc['outEndpoint'], earlyReads.get(cdc['outEndpoint']));
for await (const bytes of process.stdin) {
  for (const byte of bytes) {
    while (cdc.txFIFO.full) await pause(100);
    cdc.sendSerialByte(byte);
  }
}

report.releasedWhileOpen = isReleased();
await setDtr(false);
report.releasedOnceClosed = isReleased();
process.stderr.write(JSON.stringify(report), () => process.exit(0));
