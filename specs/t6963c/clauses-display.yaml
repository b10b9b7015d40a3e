# What the T6963C's datasheets say of the picture on the glass.
format: 1
controller: t6963c
clauses:
  - id: t6963c.glass-size
    statement: The glass has 240 by 128 dots, scanned as one screen.
    source: WG240128A, section 3

  - id: t6963c.text-home
    statement: Command 40h sets the address of the top left character.
    source: Toshiba T6963C (2002), p. 15; WG240128A, section 9, Set Text Home Address

  - id: t6963c.text-area
    statement: Command 41h sets how far apart in RAM the text rows begin, whatever the glass's width.
    source: Toshiba T6963C (2002), p. 15 and 16; WG240128A, section 9, Set Text Area

  - id: t6963c.graphic-home
    statement: Command 42h sets the address of the top left graphic byte.
    source: Toshiba T6963C (2002), p. 15; WG240128A, section 9, Set Graphic Home Address

  - id: t6963c.graphic-area
    statement: Command 43h sets how far apart in RAM the rows of dots begin, whatever the glass's width.
    source: Toshiba T6963C (2002), p. 15 and 18; WG240128A, section 9, Set Graphic Area

  - id: t6963c.free-allocation
    statement: Text, graphics and user glyphs may lie anywhere in RAM.
    source: Toshiba T6963C (2002), p. 8; WG240128A, section 9, RAM Interface

  - id: t6963c.bit-order
    statement: A 1 in a graphic or glyph byte is a dot, and the highest bit shown is leftmost.
    source: Toshiba T6963C (2002), p. 13, 45 and 46; Densitron T6963C application notes, section 10.1.2

  - id: t6963c.font-8x8
    statement: With FS low a character or graphic byte is 8 dots wide.
    source: WG240128A, section 7; Toshiba T6963C (2002), p. 3

  - id: t6963c.font-6x8
    statement: With FS high a character or graphic byte is 6 dots wide, and bits 7 and 6 are not shown.
    source: WG240128A, section 7; Densitron T6963C application notes, section 10.1.2

  - id: t6963c.reverse-pin
    statement: RV high reverses the picture, and RV low shows it normally.
    source: WG240128A, section 7

  - id: t6963c.reverse-pin-bus
    statement: RV is the module's pin, not the chip's. Whether the bus sees its effect is not stated.
    source: WG240128A, section 7; Toshiba T6963C (2002), p. 3 and 4
    level: observed

  - id: t6963c.display-off
    statement: Command 90h blanks the glass and leaves RAM as it is.
    source: Toshiba T6963C (2002), p. 20; WG240128A, section 9, Display mode

  - id: t6963c.display-text
    statement: Bit 2 of the display mode switches the text on.
    source: Toshiba T6963C (2002), p. 20; WG240128A, section 9, Display mode

  - id: t6963c.display-graphics
    statement: Bit 3 of the display mode switches the graphics on.
    source: Toshiba T6963C (2002), p. 20; WG240128A, section 9, Display mode

  - id: t6963c.display-cursor
    statement: Bit 1 of the display mode switches the cursor on.
    source: Toshiba T6963C (2002), p. 20; WG240128A, section 9, Display mode

  - id: t6963c.display-blink
    statement: Bit 0 of the display mode makes the cursor blink, if it is on.
    source: Toshiba T6963C (2002), p. 20; WG240128A, section 9, Display mode

  - id: t6963c.mode-or
    statement: In mode 80h a dot is on if it is on in the text or in the graphics.
    source: Toshiba T6963C (2002), p. 19; WG240128A, section 9, Mode set

  - id: t6963c.mode-xor
    statement: In mode 81h a dot is on if it is on in just one of text and graphics.
    source: Toshiba T6963C (2002), p. 19; WG240128A, section 9, Mode set

  - id: t6963c.mode-and
    statement: In mode 83h a dot is on if it is on in both text and graphics.
    source: Toshiba T6963C (2002), p. 19; WG240128A, section 9, Mode set

  - id: t6963c.mode-and-one-layer
    statement: What AND mode shows with text or graphics switched off is not stated.
    source: Toshiba T6963C (2002), p. 19 and 20
    level: observed

  - id: t6963c.mode-undefined
    statement: Modes 82h, 85h, 86h and 87h are not defined.
    source: Toshiba T6963C (2002), p. 19
    level: observed

  - id: t6963c.rom-codes
    statement: In the standard ROM, 0101, codes 00h to 5Eh are ASCII less 20h, and 00h and 5Fh are blank.
    source: Toshiba T6963C (2002), p. 1, 5 and 27; Densitron T6963C application notes, section 14

  - id: t6963c.rom-accents
    statement: In the standard ROM, codes 60h to 7Fh are accented letters and currency signs.
    source: Toshiba T6963C (2002), p. 27; Densitron T6963C application notes, section 14

  - id: t6963c.cg-internal
    statement: With bit 3 of the mode clear, codes 00h to 7Fh come from ROM and 80h to FFh from RAM.
    source: Toshiba T6963C (2002), p. 13 and 19; WG240128A, section 9, Mode set

  - id: t6963c.cg-external
    statement: With bit 3 of the mode set, all 256 codes come from RAM.
    source: Toshiba T6963C (2002), p. 13 and 19; WG240128A, section 9, Set Offset Register

  - id: t6963c.cg-address
    statement: Row r of the user glyph with code c is the byte at offset x 800h + c x 8 + r.
    source: Toshiba T6963C (2002), p. 12 and 13; WG240128A, section 9, Set Offset Register

  - id: t6963c.offset-register
    statement: Command 22h sets the offset of the user glyphs.
    source: Toshiba T6963C (2002), p. 11 and 12; WG240128A, section 9, Command Definitions

  - id: t6963c.attribute-place
    statement: >-
      In mode 84h, with text and graphics on, a character's attribute lies as far from graphic home as it does from
      text home.
    source: Toshiba T6963C (2002), p. 20; Densitron T6963C application notes, section 11.3

  - id: t6963c.attribute-no-graphics
    statement: In attribute mode the graphic area is not shown as dots.
    source: Toshiba T6963C (2002), p. 20; WG240128A, section 9, Attribute function

  - id: t6963c.attribute-normal
    statement: Attribute 0h shows the character as it is.
    source: Toshiba T6963C (2002), p. 20; WG240128A, section 9, Attribute function

  - id: t6963c.attribute-reverse
    statement: Attribute 5h shows the character reversed.
    source: Toshiba T6963C (2002), p. 20; WG240128A, section 9, Attribute function

  - id: t6963c.attribute-inhibit
    statement: Attributes 3h and Bh hide the character.
    source: Toshiba T6963C (2002), p. 20; Densitron T6963C application notes, section 11.3

  - id: t6963c.attribute-blink
    statement: Attribute 8h makes the character blink.
    source: Toshiba T6963C (2002), p. 20; WG240128A, section 9, Attribute function

  - id: t6963c.attribute-blink-reverse
    statement: Attribute Dh makes a reversed character blink. What the other phase shows is not stated.
    source: Toshiba T6963C (2002), p. 20
    level: observed

  - id: t6963c.attribute-high-bits
    statement: The upper four bits of an attribute have no effect.
    source: Toshiba T6963C (2002), p. 20; WG240128A, section 9, Attribute function

  - id: t6963c.attribute-undefined
    statement: The other ten attribute values are not defined.
    source: Toshiba T6963C (2002), p. 20
    level: observed

  - id: t6963c.cursor-pointer
    statement: Command 21h puts the cursor at column X and row Y.
    source: Toshiba T6963C (2002), p. 12; WG240128A, section 9, Set Cursor Pointer

  - id: t6963c.cursor-pointer-bits
    statement: Only the lower 7 bits of the cursor's X and the lower 5 of its Y count.
    source: Toshiba T6963C (2002), p. 12; WG240128A, section 9, Set Cursor Pointer

  - id: t6963c.cursor-stays
    statement: Reads and writes never move the cursor.
    source: Toshiba T6963C (2002), p. 12; WG240128A, section 9, Set Cursor Pointer

  - id: t6963c.cursor-pattern
    statement: Commands A0h to A7h make the cursor the lowest 1 to 8 rows of its cell.
    source: Toshiba T6963C (2002), p. 21; Densitron T6963C application notes, section 8.5

  - id: t6963c.cursor-mixing
    statement: How the cursor combines with dots under it, and whether it shows with text off, is not stated.
    source: Toshiba T6963C (2002), p. 20 and 21
    level: observed

  - id: t6963c.peek
    statement: After E0h a data read returns the byte shown at the pointer's place, text and graphics combined.
    source: Toshiba T6963C (2002), p. 24; WG240128A, section 9, Screen Peek

  - id: t6963c.copy
    statement: Command E8h stores the raster line shown at the pointer's place into the graphic area.
    source: Toshiba T6963C (2002), p. 25; WG240128A, section 9, Screen Copy

  - id: t6963c.copy-ignored
    statement: A copy with the pointer outside the graphic area changes nothing.
    source: Densitron T6963C application notes, section 8.9; Toshiba T6963C (2002), p. 25

  - id: t6963c.peek-copy-columns
    statement: >-
      Peek and copy are promised only when both areas equal the strapped column count, which the module does not state
      for FS low.
    source: Toshiba T6963C (2002), p. 24 and 25; WG240128A, section 7
    level: observed

  - id: t6963c.peek-copy-unstated
    statement: >-
      Where peek and copy leave the pointer is not stated, nor whether peek gives the graphic byte with graphics off,
      nor what it gives in bits that are not shown.
    source: Toshiba T6963C (2002), p. 24 and 25
    level: observed

  - id: t6963c.copy-attribute
    statement: Copy is not available in attribute mode. What it does there is not stated.
    source: Toshiba T6963C (2002), p. 25; WG240128A, section 9, Screen Copy
    level: observed
