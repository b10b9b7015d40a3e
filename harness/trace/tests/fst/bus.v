`timescale 1ns / 1ps

// Starts an ST7920 on its 8-bit bus, and writes a line of text.
module tb;
  reg e = 0, rs, rw = 0, driving = 1;
  reg [7:0] out;
  wire [7:0] db = driving ? out : 8'bz;
  reg [8*16-1:0] text = "Hello, FST dump!";
  real contrast = 4.5;
  integer i;

  port lcd(.e(e));

  task write(input is_data, input [7:0] value);
    begin
      rs = is_data;
      out = value;
      driving = 1;
      #200.5 e = 1;
      #500 e = 0;
      #100 driving = 0;
      #100000;
    end
  endtask

  initial begin
    $dumpfile(`DUMP);
    $dumpvars;
    #1000 write(0, 8'h30);
    write(0, 8'h30);
    write(0, 8'h0C);
    write(0, 8'h06);
    write(0, 8'h80);
    for (i = 15; i >= 0; i = i - 1) begin
      write(1, text[8*i +: 8]);
      // Ends a block of the FST file.
      if (i == 8) $dumpflush;
    end
    $finish;
  end
endmodule

module port(input e);
endmodule
