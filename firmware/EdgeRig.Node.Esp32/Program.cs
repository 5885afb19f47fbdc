using System;
using System.Device.Gpio;
using System.Threading;
using EdgeRig.Node.Core;

namespace EdgeRig.Node.Esp32;

public static class Program
{
    public static void Main()
    {
        try
        {
            using GpioController gpio = new();
            using Esp32I2s i2s = new();
            Esp32Board board = new(gpio, i2s, new WifiLink(Settings.BrokerAddress, Settings.BrokerPort));
            NodeLoop loop = new(board, new NodeIdentity(Settings.NodeName, NewBootId(), virtualMethod: null));
            while (true)
            {
                loop.Step();
            }
        }
        catch (Exception error)
        {
            // The heartbeat has stopped with the loop, so the monostable cuts the drive. Stay that way until someone restarts the board.
            Console.WriteLine("EdgeRig stopped: " + error.Message);
            Thread.Sleep(Timeout.Infinite);
        }
    }

    // Random draws on the ESP32's hardware generator.
    private static int NewBootId() => new Random().Next(int.MaxValue - 1) + 1;
}
