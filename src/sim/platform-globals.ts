/** The globals of Espruino that the virtual board offers. The build allows the firmware no others. */
export const PLATFORM_GLOBALS = [
  ...'getTime getSerial setTimeout clearTimeout require process E Serial1 USB I2C1'.split(' '),
  ...'pinMode digitalRead digitalWrite analogRead analogWrite setWatch clearWatch'.split(' '),
];
